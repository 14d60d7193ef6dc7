// Behavioural PLLs, divider and serialisers, from the makers' descriptions. They have no delays.

`default_nettype none

// The bench makes the wave, at the ratio that it reads here, and says when the loop has settled.
module pll_model #(
  parameter int Multiply = 1,
  parameter int Divide   = 1,
  parameter int VcoRatio = 1
) (
  input  wire  reference_i,
  input  wire  enabled_i,
  output logic clock_o,
  output logic locked_o
);

  logic        wave, settled;
  logic [47:0] ratios;
  assign ratios = {16'(VcoRatio), 16'(Divide), 16'(Multiply)};

  logic referenced_q = 1'b0;
  always @(posedge reference_i) referenced_q <= 1'b1;

  assign clock_o  = wave;
  assign locked_o = settled && referenced_q && enabled_i;

endmodule

module SB_PLL40_CORE #(
  parameter             FEEDBACK_PATH = "SIMPLE",
  parameter logic [3:0] DIVR          = '0,
  parameter logic [6:0] DIVF          = '0,
  parameter logic [2:0] DIVQ          = '0,
  parameter logic [2:0] FILTER_RANGE  = '0
) (
  input  wire  REFERENCECLK, RESETB, BYPASS,
  output logic PLLOUTGLOBAL, LOCK
);

  pll_model #(
    .Multiply(int'(DIVF) + 1), .Divide((int'(DIVR) + 1) << DIVQ), .VcoRatio(1 << DIVQ)
  ) u_model (
    .reference_i(REFERENCECLK), .clock_o(PLLOUTGLOBAL), .locked_o(LOCK),
    .enabled_i(RESETB && !BYPASS && FEEDBACK_PATH == "SIMPLE" && FILTER_RANGE != 0)
  );

endmodule

module SB_PLL40_PAD #(
  parameter             FEEDBACK_PATH = "SIMPLE",
  parameter logic [3:0] DIVR          = '0,
  parameter logic [6:0] DIVF          = '0,
  parameter logic [2:0] DIVQ          = '0,
  parameter logic [2:0] FILTER_RANGE  = '0
) (
  input  wire  PACKAGEPIN, RESETB, BYPASS,
  output logic PLLOUTGLOBAL, LOCK
);

  SB_PLL40_CORE #(FEEDBACK_PATH, DIVR, DIVF, DIVQ, FILTER_RANGE) u_core (
    .REFERENCECLK(PACKAGEPIN), .*
  );

endmodule

module rPLL #(
  parameter     DEVICE    = "GW1NR-9C",
  parameter     FCLKIN    = "27",
  parameter int IDIV_SEL  = 0,
  parameter int FBDIV_SEL = 0,
  parameter int ODIV_SEL  = 0
) (
  input  wire       CLKIN, CLKFB, RESET, RESET_P,
  input  wire [5:0] FBDSEL, IDSEL, ODSEL,
  input  wire [3:0] DUTYDA, PSDA, FDLY,
  output logic      CLKOUT, CLKOUTP, CLKOUTD, CLKOUTD3, LOCK
);

  pll_model #(.Multiply(FBDIV_SEL + 1), .Divide(IDIV_SEL + 1), .VcoRatio(ODIV_SEL)) u_model (
    .reference_i(CLKIN), .enabled_i(!RESET && !RESET_P), .clock_o(CLKOUT), .locked_o(LOCK)
  );

  assign {CLKOUTP, CLKOUTD, CLKOUTD3} = '0;

endmodule

module CLKDIV #(
  parameter DIV_MODE = "2"
) (
  input  wire  HCLKIN, RESETN, CALIB,
  output logic CLKOUT
);

  localparam int Ratio = int'(DIV_MODE) - int'("0");

  int count_q = 0;

  always @(posedge HCLKIN) begin
    count_q <= RESETN && count_q < Ratio - 1 ? count_q + 1 : 0;
    CLKOUT  <= RESETN && count_q < Ratio / 2;
  end

endmodule

// Takes a word at PCLK's rise, and sends a bit at each edge of FCLK, D0 first.
module OSER10 (
  input  wire  PCLK, FCLK, RESET, D0, D1, D2, D3, D4, D5, D6, D7, D8, D9,
  output logic Q
);

  logic [9:0] word_q, shift_q;
  int         bit_q = 0;

  always @(posedge PCLK) word_q <= {D9, D8, D7, D6, D5, D4, D3, D2, D1, D0};

  always @(posedge FCLK or negedge FCLK) begin
    bit_q   <= RESET || bit_q == 9 ? 0 : bit_q + 1;
    shift_q <= RESET ? '0 : bit_q == 4 ? word_q : shift_q >> 1;
  end

  assign Q = shift_q[0];

endmodule

module ELVDS_OBUF (
  input  wire  I,
  output logic O, OB
);

  assign {O, OB} = {I, !I};

endmodule

`default_nettype wire
