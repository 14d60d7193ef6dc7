// The core's ports around one planted bug, for the tests of idle skipping: the volume goes wrong
// after 100,000 clocks without a select or a tick. No pin shows the count, it has no public name,
// and it lies in a module that Verilator keeps apart from the top one.
module ks07xx_core (
`define KS07XX_INPUT(port, lsb, width) input logic [width-1:0] port,
`define KS07XX_OUTPUT(port, lsb, width, enable, rule) output logic [width-1:0] port,
`include "ks07xx_ports.svh"
    output logic [131:0] seg_bit0_o, seg_bit1_o, seg_bit2_o,
    output logic [64:0] com_bit0_o, com_bit1_o, com_bit2_o,
    input logic clk_i
);
  silence u_silence (.clk_i, .heard_i(cs2_i || osc_tick_i), .too_long_o(volume_o[0]));
endmodule

module silence (
    input  logic clk_i,
    input  logic heard_i,
    output logic too_long_o
);
  /* verilator no_inline_module */
  int unsigned clocks;
  always_ff @(posedge clk_i) clocks <= heard_i ? 0 : clocks + 32'(!too_long_o);
  assign too_long_o = clocks == 100_000;
endmodule
