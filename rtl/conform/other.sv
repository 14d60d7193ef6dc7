// A second controller, for testing `ks07xx conform`. A language model wrote it for this project,
// from the datasheet alone, and without seeing the specification, the model or the core.
//
// KS0724 LCD controller, host side only, duty 1/65. From datasheet v0.8.
// "GUESS" marks the places where the datasheet is silent or unclear.
module other (
    input        clk,
    input        reset,
    input        write,
    input        read,
    input        rs,
    input  [7:0] data_in,
    output [7:0] data_out
);
  typedef enum logic [1:0] {OPCODE, VOLUME_ARG, BLINK_ARG} next_t;

  next_t      next_byte;      // meaning of the next RS=0 write
  logic       lcd_on, adc, modify;
  logic [3:0] page;
  logic [7:0] col, col_saved;
  logic [7:0] holder, dout;   // bus holder, output latch
  logic       soft_reset;     // GUESS: the Reset instruction takes one clock

  // Panel settings: kept for the video side, the host cannot read them back.
  /* verilator lint_off UNUSEDSIGNAL */
  logic       reverse, all_on, bias, shl, indicator;
  logic [1:0] blink;
  logic [2:0] power, ratio;
  logic [5:0] top_line, volume;
  // GUESS: power save is a plain level and does not affect host access.
  wire        power_save = all_on && !lcd_on;
  /* verilator lint_on UNUSEDSIGNAL */

  // ---- bus decode: only status reads are accepted during either reset ----
  wire resetting = reset || soft_reset;
  wire cmd_wr    = write && !rs && !resetting;
  wire ram_wr    = write && rs && !resetting;
  wire ram_rd    = read && rs && !resetting;
  wire status_rd = read && !rs;

  // GUESS: ordinary instructions finish at once, so only resets show BUSY.
  wire busy = resetting;
  wire [7:0] status = {busy, ~adc, ~lcd_on, resetting, 4'b0000};

  // ---- display RAM ----
  // GUESS: "above 84H" includes 84H, the first column that does not exist.
  wire col_ok  = col < 8'd132;
  wire page_ok = page <= 4'd8;
  wire hit     = col_ok && page_ok;
  // GUESS: RAM must be rewritten after ADC select, so the mirror sits in the
  // host's column decoder rather than between the RAM and the segments.
  wire [7:0]  seg  = adc ? 8'd131 - col : col;
  wire [11:0] addr = {page, seg};
  // The icon page has DB0 only. GUESS: its other bits read as 0.
  wire [7:0]  bits = (page == 4'd8) ? 8'h01 : 8'hFF;

  logic [7:0] ram[0:9*256-1];
  logic [7:0] ram_q;
  // GUESS: blank at power-up; the hardware reset leaves it alone.
  initial for (int i = 0; i < 9 * 256; i++) ram[i] = 8'h00;

  // The address settles long before a transfer, so just read all the time.
  always_ff @(posedge clk) begin
    if (ram_wr && hit) ram[addr] <= data_in & bits;
    ram_q <= ram[addr];
  end

  // ---- read path: a data read returns what the previous one fetched ----
  initial dout = 8'h00;
  assign data_out = dout;

  always_ff @(posedge clk) begin
    if (status_rd) dout <= status;  // GUESS: bypasses the bus holder
    if (ram_rd) begin
      dout   <= holder;
      holder <= hit ? ram_q : 8'h00;  // GUESS: missing cells read as 0
    end
    // GUESS: one holder for both directions; instructions do not use it.
    if (ram_wr) holder <= data_in;
    if (reset) holder <= 8'h00;  // GUESS
  end

  // ---- column counter and instructions ----
  wire step = ram_wr || (ram_rd && !modify);

  always_ff @(posedge clk) begin
    soft_reset <= 1'b0;

    // Locks past the last column. GUESS: still counts on pages above 8.
    if (step && col_ok) col <= col + 8'd1;

    // GUESS: data transfers and status reads leave a pending second byte pending.
    if (cmd_wr) begin
      case (next_byte)
        VOLUME_ARG: begin volume <= data_in[5:0]; next_byte <= OPCODE; end
        BLINK_ARG:  begin blink <= data_in[1:0]; next_byte <= OPCODE; end
        default:
          casez (data_in)
            // GUESS: each nibble acts at once on the live counter, even in
            // modify-read.
            8'b0000_????: col[3:0] <= data_in[3:0];
            8'b0001_????: col[7:4] <= data_in[3:0];
            8'b0010_0???: ratio <= data_in[2:0];
            8'b0010_1???: power <= data_in[2:0];
            8'b01??_????: top_line <= data_in[5:0];
            8'b1000_0001: next_byte <= VOLUME_ARG;
            8'b1010_000?: adc <= data_in[0];
            8'b1010_001?: bias <= data_in[0];
            8'b1010_010?: all_on <= data_in[0];
            8'b1010_011?: reverse <= data_in[0];
            8'b1010_110?: begin  // only "ON" takes a second byte
              indicator <= data_in[0];
              if (data_in[0]) next_byte <= BLINK_ARG;
            end
            8'b1010_111?: lcd_on <= data_in[0];
            8'b1011_????: page <= data_in[3:0];
            8'b1100_????: shl <= data_in[3];
            8'b1110_0000: begin  // GUESS: a repeat saves the column again
              modify <= 1'b1;
              col_saved <= col;
            end
            8'b1110_1110: begin  // GUESS: does nothing outside modify-read
              if (modify) col <= col_saved;
              modify <= 1'b0;  // leave the mode
            end
            8'b1110_0010: soft_reset <= 1'b1;
            8'b1110_0011: ;  // NOP
            default: ;  // GUESS: test and undefined codes are ignored
          endcase
      endcase
    end

    if (resetting) begin  // common to RESETB and the Reset instruction
      next_byte <= OPCODE;
      modify    <= 1'b0;
      page      <= 4'd0;
      col       <= 8'd0;
      col_saved <= 8'd0;  // GUESS
      top_line  <= 6'd0;
      shl       <= 1'b0;
      indicator <= 1'b0;
      blink     <= 2'd0;
      ratio     <= 3'b100;
      volume    <= 6'd32;
    end

    if (reset) begin  // RESETB only
      lcd_on  <= 1'b0;
      adc     <= 1'b0;
      all_on  <= 1'b0;
      reverse <= 1'b0;
      bias    <= 1'b0;
      power   <= 3'd0;
    end
  end
endmodule
