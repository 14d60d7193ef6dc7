// A KS07xx or ST7565-class display for a test bench. It is a model, and cannot be synthesized.
// `ks07xx-config --icarus` and `--verilator` print the flags that add it; see docs/display.md.
//
//   save_png("file.png")     saves the glass
//   count(errors, warnings)  gives both, as if the run ended now
//   ram(page, index)         returns a byte of RAM
//
// There is no `timescale here, since it would carry over into the files that follow.
module ks07xx_display #(
    parameter PART    = "ks0713",
    parameter BUS     = "8080",   // 8080, 6800 or serial
    parameter OPTIONS = "",       // such as "supply=5 size=128x64"
    parameter PNG     = "",       // a file for the picture at the end
    parameter FAIL_ON = "error"   // what fails the simulation at its end: error, warning or none
) (
    input wire       resetb,
    input wire       cs1b,
    input wire       cs2,
    input wire       rs,
    input wire       e_rd,
    input wire       rw_wr,
    inout wire [7:0] db       // on the serial bus, SID is db[7] and SCLK is db[6]
);

`ifndef VERILATOR

  // ks07xx_vpi.c watches the pins and sets `drive`, which also tells it one display from another.
  reg [7:0] drive = 8'bz;
  assign db = drive;

  initial begin
    $ks07xx_attach(drive, PART, BUS, OPTIONS, PNG, FAIL_ON, db, cs1b, cs2, rs, e_rd, rw_wr, resetb);
  end

  task save_png(input [8*1024-1:0] path);
    $ks07xx_save_png(drive, path);
  endtask

  task count(output integer errors, output integer warnings);
    $ks07xx_count(drive, errors, warnings);
  endtask

  function [7:0] ram(input integer page, input integer index);
    integer value;
    begin
      $ks07xx_ram(drive, page, index, value);
      ram = value;
    end
  endfunction

`else

  timeunit 1ns; timeprecision 1ns;
  // Inlined, its delays would take the time unit of the bench in version 5.006.
  /* verilator no_inline_module */

  import "DPI-C" function chandle ks07xx_new(string part, string options);
  import "DPI-C" function void ks07xx_free(chandle display);
  import "DPI-C" function string ks07xx_last_error();
  import "DPI-C" function int ks07xx_set_pins(chandle display, longint time_ps, int high, int x, int z);
  import "DPI-C" function int ks07xx_db(chandle display, longint time_ps, output byte value, output longint until_ps);
  import "DPI-C" function int ks07xx_ram(chandle display, int page, int index);
  import "DPI-C" function int ks07xx_save_png(chandle display, string path);
  import "DPI-C" function longint ks07xx_errors(chandle display);
  import "DPI-C" function int ks07xx_warnings(chandle display, chandle findings);
  import "DPI-C" function string ks07xx_news(chandle display);
  import "DPI-C" function string ks07xx_report(chandle display);

  localparam int Released = 0, Valid = 2;

  string  name = $sformatf("%m");
  string  png = PNG;
  string  fail_on = FAIL_ON;
  chandle display;
  int     state = Released;
  byte    drive;
  longint alarm_ps, rung_ps;

  assign db = state == Released ? 8'bz : drive;
  wire [13:0] pins = {resetb, rw_wr, e_rd, rs, cs2, cs1b, db};
  // With no x here, a bit of DB that differs from what the chip drives stands in for one.
  wire [7:0] clashes = state == Valid ? db ^ drive : 0;

  function automatic int checked(int result);
    if (result < 0) $fatal(1, "%s: %s", name, ks07xx_last_error());
    return result;
  endfunction

  // Each line that is not indented gets this instance's name.
  function automatic void print(string lines);
    int from = 0;
    for (int at = 0; at < lines.len(); at++) begin
      if (lines[at] == "\n") begin
        if (lines[from] != " ") $write("%s: ", name);
        $write("%s", lines.substr(from, at));
        from = at + 1;
      end
    end
  endfunction

  function automatic void update();
    longint now_ps = longint'($realtime * 1000.0);
    void'(checked(ks07xx_set_pins(display, now_ps, 32'(pins), {24'b0, clashes}, 0)));
    state = checked(ks07xx_db(display, now_ps, drive, alarm_ps));
    print(ks07xx_news(display));
  endfunction

  initial begin
    automatic string bus = BUS, options = OPTIONS;
    if (fail_on != "error" && fail_on != "warning" && fail_on != "none") begin
      $fatal(1, "%s: FAIL_ON is \"%s\"; the choices are error, warning, none", name, fail_on);
    end
    display = ks07xx_new(PART, {"bus=", bus, " ", options});
    if (display == null) void'(checked(-1));
    forever begin
      update();
      @(pins or clashes or rung_ps);
    end
  end

  initial begin
    forever begin
      @(alarm_ps);
      if (alarm_ps != 0) fork ring(alarm_ps); join_none
    end
  end

  task automatic ring(longint at_ps);
    // verilator lint_off ZERODLY
    #(at_ps / 1000.0 - $realtime) rung_ps = at_ps;
    // verilator lint_on ZERODLY
  endtask

  function automatic void save_png(string path);
    void'(checked(ks07xx_save_png(display, path)));
  endfunction

  function automatic void count(output integer errors, output integer warnings);
    errors   = checked(int'(ks07xx_errors(display)));
    warnings = checked(ks07xx_warnings(display, null));
  endfunction

  function automatic [7:0] ram(input integer page, input integer index);
    return 8'(checked(ks07xx_ram(display, page, index)));
  endfunction

  final begin
    integer errors, warnings;
    print(ks07xx_report(display));
    if (png != "") save_png(png);
    count(errors, warnings);
    ks07xx_free(display);
    if (fail_on != "none" && errors != 0 || fail_on == "warning" && warnings != 0) begin
      $fatal(1, "%s: the display fails this run", name);
    end
  end

`endif

endmodule
