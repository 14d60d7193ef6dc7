// Puts ks07xx_core behind the ports of `ks07xx conform`, on the 8080 bus:
//   ks07xx conform rtl/ks07xx.f rtl/conform/ks07xx_adapter.sv --top ks07xx_adapter -G Chip=1 --chip ks0724

`default_nettype none

module ks07xx_adapter #(
  parameter int Chip = ks07xx_pkg::ChipKs0713
) (
  input  wire        clk,
  input  wire        reset,
  input  wire        write,
  input  wire        read,
  input  wire        rs,
  input  wire  [7:0] data_in,
  output logic [7:0] data_out,
  input  wire  [3:0] peek_page,
  input  wire  [8:0] peek_column,
  output logic [7:0] peek_data
);

  // Each pulse becomes a strobe of four clocks. The reset leaves them alone, since a host may read
  // the status during RESETB.
  logic [3:0] writing_q, reading_q;
  logic [7:0] db, ram_data;
  logic [3:0] ram_page;
  logic [8:0] ram_index;
  logic       db_oe, ram_we;

  // The window is a copy of RAM, kept by the core's write port.
  logic [7:0] copy_q[9*512];

  always_ff @(posedge clk) begin
    writing_q <= {writing_q[2:0], write};
    reading_q <= {reading_q[2:0], read};
    if (db_oe && reading_q != '0) data_out <= db;
    if (ram_we) copy_q[{ram_page, ram_index}] <= ram_data;
  end

  assign peek_data = copy_q[{peek_page, peek_column}];

  /* verilator lint_off PINMISSING */
  ks07xx_core #(.Chip(Chip)) u_core (
    .clk_i(clk), .osc_tick_i(1'b0), .resetb_i(!reset),
    .ps_i(1'b1), .mi_i(1'b0), .ms_i(1'b1), .cls_i(1'b1), .duty_i(2'b11),
    .cs1b_i(1'b0), .cs2_i(1'b1), .rs_i(rs), .e_rd_i(reading_q == '0), .rw_wr_i(writing_q == '0),
    .db_i(data_in), .db_o(db), .db_oe,
    .cl_i(1'b0), .m_i(1'b0), .disp_i(1'b0), .oscck_i(1'b0),
    .ram_we_o(ram_we), .ram_page_o(ram_page), .ram_index_o(ram_index), .ram_data_o(ram_data)
  );
  /* verilator lint_on PINMISSING */

endmodule

`default_nettype wire
