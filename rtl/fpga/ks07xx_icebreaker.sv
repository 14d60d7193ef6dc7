// The bring-up design on the iCEBreaker (iCE40UP5K), at 36 MHz. icebreaker.pcf places its pins.

`default_nettype none

module ks07xx_icebreaker #(
  parameter int          Chip        = ks07xx_pkg::ChipKs0713,
  parameter logic [31:0] RtlHash     = '0,
  parameter logic [1:0]  DutyPins    = 2'b11,
  parameter bit          Transceiver = 1'b0
) (
  input  wire  clk_12mhz_i,
  output logic heartbeat_o,
  output logic pass_no,
  output logic fail_no,
  input  wire  listen_i,  // high to listen, since the one free pin rests low
  `include "ks07xx_board_pins.svh"
  , output wire db_enable_o
);

  localparam int ClockHz     = 36_000_000;
  localparam bit SpikeFilter = 1'b0;

  logic         clk, locked, pass, fail;
  logic [591:0] unused_glass;

  // The PLL gives 12 MHz x (DIVF + 1) / 2**DIVQ.
  SB_PLL40_PAD #(
    .FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'(ClockHz / 750_000 - 1)), .DIVQ(3'd4),
    .FILTER_RANGE(3'd1)
  ) u_pll (
    .PACKAGEPIN(clk_12mhz_i), .PLLOUTGLOBAL(clk), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0)
  );

  logic [7:0] to_core, from_core;

  ks07xx_bringup #(
    .Chip(Chip), .Board(1), .ClockHz(ClockHz), .SpikeFilter(SpikeFilter), .DutyPins(DutyPins),
    .RtlHash(RtlHash), .HasListenb(1'b1), .Transceiver(Transceiver)
  ) u_bringup (
    .to_core_o(to_core), .to_core_i(to_core), .from_core_o(from_core), .from_core_i(from_core),
    .clk_i(clk), .locked_i(locked), .pass_o(pass), .fail_o(fail), .glass_o(unused_glass),
    .listenb_i(!listen_i), .*
  );

  assign pass_no = !pass;
  assign fail_no = !fail;

endmodule

`default_nettype wire
