// The bring-up design on the Tang Nano 9K (GW1NR-9C), at 54 MHz, with the picture as DVI on its
// HDMI socket. tangnano9k.cst places its pins.

`default_nettype none

module ks07xx_tangnano9k #(
  parameter int          Chip         = ks07xx_pkg::ChipKs0713,
  parameter logic [31:0] RtlHash      = '0,
  parameter logic [1:0]  DutyPins     = 2'b11,

  // The settings of ks07xx_video
  parameter logic [23:0] LitColour    = 24'h182420,
  parameter logic [23:0] UnlitColour  = 24'hB4C89C,
  parameter logic [23:0] BorderColour = 24'h303438,
  parameter logic [1:0]  Mirror       = 2'b00,  // Y, X
  parameter logic [7:0]  FirstSeg     = 8'd0,
  parameter logic [7:0]  Columns      = 8'd132,

  parameter bit          Transceiver  = 1'b0
) (
  input  wire        clk_27mhz_i,
  output logic       heartbeat_no,
  output logic       pass_no,
  output logic       fail_no,
  output logic [3:0] tmds_po,
  output logic [3:0] tmds_no,
  input  wire        listenb_i,
  `include "ks07xx_board_pins.svh"
  , output wire      db_enable_o
);

  localparam int ClockHz     = 54_000_000;
  localparam bit SpikeFilter = 1'b1;

  logic clk, pixel_clk, serial_clk, locked, serial_locked, heartbeat, pass, fail;

  ks07xx_gowin_pll #(.Multiply(ClockHz / 27_000_000), .Divide(1), .VcoRatio(16)) u_pll (
    .clk_27mhz_i, .clk_o(clk), .locked_o(locked)
  );

  // 126 MHz sends DVI's bits on both edges. A fifth is 25.2 MHz, 0.1% over VESA's pixel clock.
  ks07xx_gowin_pll #(.Multiply(14), .Divide(3), .VcoRatio(4)) u_serial_pll (
    .clk_27mhz_i, .clk_o(serial_clk), .locked_o(serial_locked)
  );

  CLKDIV #(.DIV_MODE("5")) u_fifth (
    .HCLKIN(serial_clk), .RESETN(serial_locked), .CALIB(1'b0), .CLKOUT(pixel_clk)
  );

  logic [131:0] seg_bit1, unused_seg_bit2, unused_seg_bit0;
  logic [64:0]  com_bit2, com_bit0, unused_com_bit1;
  logic         m;

  logic [7:0] to_core, from_core;

  ks07xx_bringup #(
    .Chip(Chip), .Board(3), .ClockHz(ClockHz), .SpikeFilter(SpikeFilter), .DutyPins(DutyPins),
    .RtlHash(RtlHash), .HasListenb(1'b1), .Transceiver(Transceiver)
  ) u_bringup (
    .to_core_o(to_core), .to_core_i(to_core), .from_core_o(from_core), .from_core_i(from_core),
    .clk_i(clk), .locked_i(locked), .heartbeat_o(heartbeat), .pass_o(pass), .fail_o(fail),
    .glass_o({m, com_bit2, unused_com_bit1, com_bit0, unused_seg_bit2, seg_bit1, unused_seg_bit0}),
    .*
  );

  assign {heartbeat_no, pass_no, fail_no} = ~{heartbeat, pass, fail};

  // The levels are decoded late in the clock, which would leave the video too little of it.
  logic [131:0] seg_bit1_q;
  logic [64:0]  com_bit2_q, com_bit0_q;
  logic         m_q;

  always_ff @(posedge clk) begin
    {seg_bit1_q, com_bit2_q, com_bit0_q, m_q} <= {seg_bit1, com_bit2, com_bit0, m};
  end

  // The video's reset must last while both clocks run, and the pixel clock waits for its PLL.
  logic video_rst;
  ks07xx_power_on u_power_on (.clk_i(pixel_clk), .locked_i(serial_locked), .rst_o(video_rst));

  logic [29:0] symbols;
  logic [26:0] unused_parallel;

  ks07xx_video #(.Chip(Chip)) u_video (
    .clk_i(clk), .pixel_clk_i(pixel_clk), .resetb_i(!video_rst && locked),
    .seg_bit1_i(seg_bit1_q), .com_bit0_i(com_bit0_q), .com_bit2_i(com_bit2_q), .m_i(m_q),
    .lit_i(LitColour), .unlit_i(UnlitColour), .border_i(BorderColour),
    .mirror_x_i(Mirror[0]), .mirror_y_i(Mirror[1]), .first_seg_i(FirstSeg), .columns_i(Columns),
    .rgb_o(unused_parallel[23:0]), .de_o(unused_parallel[24]),
    .hsync_o(unused_parallel[25]), .vsync_o(unused_parallel[26]),
    .tmds0_o(symbols[9:0]), .tmds1_o(symbols[19:10]), .tmds2_o(symbols[29:20])
  );

  ks07xx_gowin_lanes u_lanes (
    .pixel_clk_i(pixel_clk), .serial_clk_i(serial_clk), .rst_i(video_rst), .symbols_i(symbols),
    .tmds_po, .tmds_no
  );

endmodule

`default_nettype wire
