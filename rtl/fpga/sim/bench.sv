// One board's top, chosen by a macro of its name, with the same ports for all three.

`default_nettype none

module bench #(
  parameter logic [31:0] RtlHash     = '0,
  parameter bit          Transceiver = 1'b0
) (
  // The system's PLL, and on the Tang Nano that of the serialisers
  input  wire         crystal_i,
  input  wire         wave_i, serial_wave_i,
  input  wire         settled_i, serial_settled_i,
  output logic [47:0] ratios_o, serial_ratios_o,
  output logic [15:0] crystal_mhz_o, least_vco_mhz_o, most_vco_mhz_o,

  input  wire         uart_rx_i,
  output logic        uart_tx_o,
  output logic        heartbeat_o, pass_o, fail_o,  // high if lit
  output logic [3:0]  tmds_po, tmds_no,

  input  wire         listen_i, resetb_i, ps_i, mi_i, cs1b_i, cs2_i, rs_i, e_rd_i, rw_wr_i,
  input  wire  [7:0]  db_i,                         // its level while the board leaves it alone
  output logic [7:0]  db_o,
  output logic        db_oe_o, db_enable_o,
  output logic [3:0]  shared_o                      // CL, M, DISP and OSCCK
);

  tri  [7:0] db_io;
  tri1       cl_io, m_io, disp_io, oscck_io;
  tri0       db_enable;

  // A fight has no level of its own here, so the enable is taken from just inside the pads.
  assign db_oe_o     = u_top.u_bringup.u_pads.db_oe_i;
  assign db_io       = db_oe_o ? 8'bz : db_i;
  assign db_o        = db_io;
  assign db_enable_o = db_enable;
  assign shared_o    = {cl_io, m_io, disp_io, oscck_io};

`ifdef icebreaker
  `define PLL u_top.u_pll.u_core.u_model
  logic pass_no, fail_no;
  assign {pass_o, fail_o} = ~{pass_no, fail_no};

  ks07xx_icebreaker #(.RtlHash(RtlHash), .Transceiver(Transceiver)) u_top (
    .clk_12mhz_i(crystal_i), .db_enable_o(db_enable), .*
  );
`elsif hx8k
  `define PLL u_top.u_pll.u_model
  ks07xx_hx8k #(.RtlHash(RtlHash), .Transceiver(Transceiver)) u_top (
    .clk_12mhz_i(crystal_i), .listenb_i(!listen_i), .db_enable_o(db_enable), .*
  );
`else
  `define PLL u_top.u_pll.u_pll.u_model
  logic heartbeat_no, pass_no, fail_no;
  assign {heartbeat_o, pass_o, fail_o} = ~{heartbeat_no, pass_no, fail_no};

  ks07xx_tangnano9k #(.RtlHash(RtlHash), .Transceiver(Transceiver)) u_top (
    .clk_27mhz_i(crystal_i), .listenb_i(!listen_i), .db_enable_o(db_enable), .*
  );
`endif

  assign `PLL.wave    = wave_i;
  assign `PLL.settled = settled_i;
  assign ratios_o     = `PLL.ratios;

`ifdef tangnano9k
  assign u_top.u_serial_pll.u_pll.u_model.wave    = serial_wave_i;
  assign u_top.u_serial_pll.u_pll.u_model.settled = serial_settled_i;
  assign serial_ratios_o                          = u_top.u_serial_pll.u_pll.u_model.ratios;

  assign {crystal_mhz_o, least_vco_mhz_o, most_vco_mhz_o} = {16'd27, 16'd400, 16'd1200};
`else
  assign {crystal_mhz_o, least_vco_mhz_o, most_vco_mhz_o} = {16'd12, 16'd533, 16'd1066};
  assign {serial_ratios_o, tmds_po, tmds_no}              = '0;
`endif

endmodule

`default_nettype wire
