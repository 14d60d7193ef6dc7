// The bring-up design on the iCE40-HX8K breakout board, at 60 MHz. hx8k.pcf places its pins.

`default_nettype none

module ks07xx_hx8k #(
  parameter int          Chip        = ks07xx_pkg::ChipKs0713,
  parameter logic [31:0] RtlHash     = '0,
  parameter logic [1:0]  DutyPins    = 2'b11,
  parameter bit          Transceiver = 1'b0
) (
  input  wire  clk_12mhz_i,
  output logic heartbeat_o,
  output logic pass_o,
  output logic fail_o,
  input  wire  listenb_i,
  `include "ks07xx_board_pins.svh"
  , output wire db_enable_o
);

  localparam int ClockHz     = 60_000_000;
  localparam bit SpikeFilter = 1'b1;

  logic         clk, locked;
  logic [591:0] unused_glass;

  // The PLL gives 12 MHz x (DIVF + 1) / 2**DIVQ.
  SB_PLL40_CORE #(
    .FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'(ClockHz / 750_000 - 1)), .DIVQ(3'd4),
    .FILTER_RANGE(3'd1)
  ) u_pll (
    .REFERENCECLK(clk_12mhz_i), .PLLOUTGLOBAL(clk), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0)
  );

  logic [7:0] to_core, from_core;

  ks07xx_bringup #(
    .Chip(Chip), .Board(2), .ClockHz(ClockHz), .SpikeFilter(SpikeFilter), .DutyPins(DutyPins),
    .RtlHash(RtlHash), .HasListenb(1'b1), .Transceiver(Transceiver)
  ) u_bringup (
    .to_core_o(to_core), .to_core_i(to_core), .from_core_o(from_core), .from_core_i(from_core),
    .clk_i(clk), .locked_i(locked), .glass_o(unused_glass), .*
  );

endmodule

`default_nettype wire
