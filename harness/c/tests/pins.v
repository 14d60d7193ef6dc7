`timescale 100ps / 1ps

// Drives two displays by hand, and prints what it sees. Both simulators must print the same. The
// time unit is not the display's own.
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
      #1200 sclk = 1;
      #1200;
    end
  endtask

  task look;
    $display("DB: %h", db);
  endtask

  initial begin
    #20000 resetb = 1;
    #10000 cs1b = 0;

    // A status read of 200 ns, seen on each side of its three delays
    #9000 rw = 1;
    #1000 e = 1;
    #1395 look;
    #10 look;
    #595 e = 0;
    #95 look;
    #10 look;
    #890 look;
    #10 look;

    #6995 {rs, rw, drives, out} = {3'b101, 8'hA5};
    #1000 e = 1;
    #1000 e = 0;
    #1000 shift(8'h3C);
    $display("RAM: %h %h", wide.ram(0, 0), narrow.ram(0, 0));
    wide.count(errors, warnings);
    $display("errors before: %0d", errors);

    // The host still drives DB in this read.
    #2000 {rs, rw} = 2'b01;
    #1000 e = 1;
    #2000 e = 0;
    #2000 wide.count(errors, warnings);
    $display("errors after: %0d, with warnings: %0d", errors, warnings != 0);
    narrow.save_png("narrow.png");
    $finish;
  end
endmodule
