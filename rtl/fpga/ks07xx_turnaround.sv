// Takes turns on DB with a transceiver, which drives the FPGA's pins while DB_ENABLE is low.
// DB_ENABLE rises a clock before the FPGA drives DB, and falls at least half a clock after it stops.

`default_nettype none

module ks07xx_turnaround (
  input  wire  clk_i,
  input  wire  db_oe_i,      // the core's
  input  wire  may_drive_i,
  output logic may_drive_o,  // DB, if the core does
  output logic db_enable_o
);

  logic enable_q, turned_q;

  always_ff @(negedge clk_i) begin
    enable_q <= db_oe_i && (may_drive_i || turned_q);
    turned_q <= db_oe_i && may_drive_i && enable_q;
  end

  assign may_drive_o = turned_q;
  assign db_enable_o = enable_q;

endmodule

`default_nettype wire
