`timescale 1ns / 1ps

// A small synthesizable host on the 8080 bus. It resets a KS0724 or an ST7565R, sets it up, draws a
// framed chequerboard, switches the display on, and reads the status to see that it is.
module host #(
    parameter [4:0] STROBE = 8,      // clocks of a strobe; at 50 MHz, 160 ns
    parameter [7:0] POWER  = 8'h2F   // converter, regulator and follower on
) (
    input  wire       clk,
    input  wire       rst,
    output reg        lcd_resetb,
    output reg        lcd_cs1b,
    output reg        lcd_rs,
    output reg        lcd_rd_n,
    output reg        lcd_wr_n,
    inout  wire [7:0] lcd_db,
    output reg        done,
    output reg        is_on
);
  localparam [2:0] RESET = 0, WAKE = 1, SET_UP = 2, ADDRESS = 3, DRAW = 4, SHOW = 5, ASK = 6, DONE = 7;
  // Each step takes 32 clocks, and moves at most one byte.
  localparam STROBE_AT = 4;

  reg [2:0] state, page;
  reg [7:0] step, next, out;
  reg [4:0] clock;
  reg       drives;

  assign lcd_db = drives ? out : 8'bz;

  wire [7:0] squares = step[3] ^ page[0] ? 8'h7E : 8'h00;
  wire [7:0] frame = step == 0 || step == 131 ? 8'hFF : {page == 7, 6'b0, page == 0};
  wire [7:0] last_step = state == DRAW ? 131 : state == ADDRESS ? 2 : state >= SHOW ? 0 : 7;

  always @* begin
    case (state)
      SET_UP:
      case (step[2:0])
        0: next = 8'hA2;  // bias 1/9
        1: next = 8'hA0;  // columns from the left
        2: next = 8'hC0;  // rows from the top
        3: next = 8'h40;  // start at line 0
        4: next = 8'h24;  // resistor ratio
        5: next = 8'h81;  // volume,
        6: next = 8'h20;  // and its operand
        7: next = POWER;
      endcase
      ADDRESS: next = step == 0 ? {5'b10110, page} : step == 1 ? 8'h10 : 8'h00;
      DRAW:    next = squares | frame;
      default: next = 8'hAF;  // display on
    endcase
  end

  always @(posedge clk) begin
    if (rst) begin
      {state, page, step, clock} <= {RESET, 16'b0};
      {lcd_resetb, lcd_cs1b, lcd_rs, lcd_rd_n, lcd_wr_n} <= 5'b01011;
      {drives, out, done, is_on} <= 0;
    end else begin
      clock <= clock + 1;
      if (clock == 0) begin
        lcd_resetb <= state != RESET;
        lcd_cs1b   <= state <= WAKE || state == DONE;
        lcd_rs     <= state == DRAW;
        drives     <= state < ASK;
        out        <= next;
        done       <= state == DONE;
      end
      if (clock == STROBE_AT && !lcd_cs1b) {lcd_rd_n, lcd_wr_n} <= {drives, !drives};
      if (clock == STROBE_AT + STROBE) begin
        {lcd_rd_n, lcd_wr_n} <= 2'b11;
        if (state == ASK) is_on <= lcd_db == 8'h40;
      end
      if (clock == 5'd31 && state != DONE) begin
        step <= step == last_step ? 0 : step + 1;
        if (step == last_step) state <= state == DRAW && page != 7 ? ADDRESS : state + 1;
        if (step == last_step && state == DRAW) page <= page + 1;
      end
    end
  end
endmodule
