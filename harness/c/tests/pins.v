`timescale 1ns / 1ps

// Drives two displays by hand, and prints what it sees. Both simulators must print the same.
module pins;
  reg resetb = 0, cs1b = 1, rs = 0, e = 0, rw = 0, drives = 0, sclk = 0, sid = 0;
  reg [7:0] out = 0;
  wire [7:0] db = drives ? out : 8'bz;
  wire [7:0] serial_db = {sid, sclk, 6'b0};
  integer errors, warnings, place;

  ks07xx_display #(.PART("ks0724"), .BUS("6800"), .FAIL_ON("none")) wide (
      .resetb(resetb), .cs1b(cs1b), .cs2(1'b1), .rs(rs), .e_rd(e), .rw_wr(rw), .db(db));
  ks07xx_display #(.PART("ks0713"), .BUS("serial"), .OPTIONS("supply=5"), .FAIL_ON("none")) narrow (
      .resetb(resetb), .cs1b(cs1b), .cs2(1'b1), .rs(rs), .e_rd(1'b1), .rw_wr(1'b1), .db(serial_db));

  task shift(input [7:0] value);
    for (place = 7; place >= 0; place = place - 1) begin
      {sclk, sid} = {1'b0, value[place]};
      #120 sclk = 1;
      #120;
    end
  endtask

  task look;
    $display("DB at %0d ns: %h", $time, db);
  endtask

  initial begin
    #2000 resetb = 1;
    #1000 cs1b = 0;

    // A status read from 4000 to 4200 ns
    #900 rw = 1;
    #100 e = 1;
    #139.5 look;
    #1 look;
    #59.5 e = 0;
    #9.5 look;
    #1 look;
    #89 look;
    #1 look;

    #699.5 {rs, rw, drives, out} = {3'b101, 8'hA5};
    #100 e = 1;
    #100 e = 0;
    #100 shift(8'h3C);
    $display("RAM: %h %h", wide.ram(0, 0), narrow.ram(0, 0));
    wide.count(errors, warnings);
    $display("errors before: %0d", errors);

    // The host still drives DB in this read.
    #200 {rs, rw} = 2'b01;
    #100 e = 1;
    #200 e = 0;
    #200 wide.count(errors, warnings);
    $display("errors after: %0d, with warnings: %0d", errors, warnings != 0);
    narrow.save_png("narrow.png");
    $finish;
  end
endmodule
