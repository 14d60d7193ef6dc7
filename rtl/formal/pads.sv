// ks07xx_pads "joins each _i, _o and _oe into a bidirectional pin" (docs/core.md). Each pin here
// has a second driver, outside the chip. A pin with both drivers on, or neither, may be anything.

module pads (
  input logic [7:0]  db_i,
  input logic        cl_i, m_i, disp_i, oscck_i,
  input logic        db_oe_i, cl_oe_i, m_oe_i, disp_oe_i, oscck_oe_i,
  input logic [11:0] outer_i, outer_oe_i
);
  `include "probes.svh"

  wire ready = 1;

  wire [11:0] pins, heard;

  // Every port is connected, so that one of another width is refused.
  core core (
    .db_i, .cl_i, .m_i, .disp_i, .oscck_i, .db_oe_i, .cl_oe_i, .m_oe_i, .disp_oe_i, .oscck_oe_i,
    .db_o(heard[11:4]), .cl_o(heard[3]), .m_o(heard[2]), .disp_o(heard[1]), .oscck_o(heard[0]),
    .db_io(pins[11:4]), .cl_io(pins[3]), .m_io(pins[2]), .disp_io(pins[1]), .oscck_io(pins[0])
  );

  for (genvar pin = 0; pin < 12; pin++) assign pins[pin] = outer_oe_i[pin] ? outer_i[pin] : 1'bz;

  wire [11:0] inner = {db_i, cl_i, m_i, disp_i, oscck_i};
  wire [11:0] inner_oe = {{8{db_oe_i}}, cl_oe_i, m_oe_i, disp_oe_i, oscck_oe_i};

  always_comb begin
    // BUS-1 MS-1: a pad drives the core's value while its enable is high
    pads_drive: assert ((inner_oe & ~outer_oe_i & (pins ^ inner)) == 0);

    // BUS-1 MS-1: it leaves the pin to others while its enable is low
    pads_let_go: assert ((~inner_oe & outer_oe_i & (pins ^ outer_i)) == 0);

    // BUS-1 MS-1: the core sees what is on each pin
    pads_listen: assert ({core.db_o, core.cl_o, core.m_o, core.disp_o, core.oscck_o} == pins);
  end
endmodule
