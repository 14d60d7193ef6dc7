// The bring-up design for a board of your own that has no DB_ENABLE pin. Its top adds a PLL.

`default_nettype none

module ks07xx_board #(
  parameter int          Chip        = ks07xx_pkg::ChipKs0713,
  parameter int          Board       = 0,
  parameter int          ClockHz     = 36_000_000,
  parameter bit          SpikeFilter = 1'b0,
  parameter logic [1:0]  DutyPins    = 2'b11,
  parameter logic [31:0] RtlHash     = '0
) (
  input  wire          clk_i,
  input  wire          locked_i,
  output logic         heartbeat_o,
  output logic         pass_o,
  output logic         fail_o,
  output logic [591:0] glass_o,
  input  wire          listenb_i,
  `include "ks07xx_board_pins.svh"
);

  logic [7:0] to_core, from_core;
  wire        unused_db_enable;

  ks07xx_bringup #(
    .Chip(Chip), .Board(Board), .ClockHz(ClockHz), .RtlHash(RtlHash),
    .SpikeFilter(SpikeFilter), .DutyPins(DutyPins), .HasListenb(1'b1)
  ) u_bringup (
    .to_core_o(to_core), .to_core_i(to_core), .from_core_o(from_core), .from_core_i(from_core),
    .db_enable_o(unused_db_enable), .*
  );

endmodule

`default_nettype wire
