`timescale 1ns / 1ps

module bench #(parameter [4:0] STROBE = 8, parameter [7:0] POWER = 8'h2F);
  reg clk = 0, rst = 1;
  wire resetb, cs1b, rs, rd_n, wr_n, done, is_on;
  wire [7:0] db;

  host #(.STROBE(STROBE), .POWER(POWER)) host (
      .clk(clk), .rst(rst), .done(done), .is_on(is_on), .lcd_resetb(resetb), .lcd_cs1b(cs1b),
      .lcd_rs(rs), .lcd_rd_n(rd_n), .lcd_wr_n(wr_n), .lcd_db(db));

  ks07xx_display #(.PART("ks0724"), .BUS("8080"), .PNG("screen.png"), .FAIL_ON("warning")) lcd (
      .resetb(resetb), .cs1b(cs1b), .cs2(1'b1), .rs(rs), .e_rd(rd_n), .rw_wr(wr_n), .db(db));

  initial forever #10 clk = !clk;

  initial begin
    #100 rst = 0;
    @(posedge done) $display("is_on %b, first byte of RAM %h", is_on, lcd.ram(0, 0));
    $finish;
  end
endmodule
