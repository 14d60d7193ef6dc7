// The bring-up design, less a board's PLL and pins: the core, its pads and oscillator, and a UART
// bridge that can take the bus over from the header. docs/fpga.md describes its use.

`default_nettype none

module ks07xx_bringup #(
  parameter int          Chip          = ks07xx_pkg::ChipKs0713,
  parameter int          Board         = 0,  // 0 simulated, 1 iCEBreaker, 2 HX8K, 3 Tang Nano 9K
  parameter int          ClockHz       = 36_000_000,
  parameter int          BitClocks     = ClockHz / 1_000_000,
  parameter int          HeartbeatBits = 25,
  parameter logic [31:0] RtlHash       = '0,     // of the core's sources
  parameter bit          SpikeFilter   = 1'b0,
  parameter logic [1:0]  DutyPins      = 2'b11,  // for the header, until the PC sets others
  parameter bit          HasListenb    = 1'b0,   // otherwise listenb_i may be left out
  parameter bit          Transceiver   = 1'b0    // otherwise db_enable_o floats, and may be too
) (
  input  wire        clk_i,
  input  wire        locked_i,  // the clock is good; asynchronous

  input  wire        uart_rx_i,
  output logic       uart_tx_o,
  output logic       heartbeat_o,
  output logic       pass_o,
  output logic       fail_o,

  // The header
  input  wire        resetb_i,
  input  wire        ps_i,
  input  wire        mi_i,
  input  wire        cs1b_i,
  input  wire        cs2_i,
  input  wire        rs_i,
  input  wire        e_rd_i,
  input  wire        rw_wr_i,
  inout  wire  [7:0] db_io,
  inout  wire        cl_io,
  inout  wire        m_io,
  inout  wire        disp_io,
  inout  wire        oscck_io,

  // The core's data lines leave here and come back, so that the simulated board can break them.
  // A real board joins each _o to its _i.
  output logic [7:0] to_core_o,
  input  wire  [7:0] to_core_i,
  output logic [7:0] from_core_o,
  input  wire  [7:0] from_core_i,

  input  wire        listenb_i,  // on the header; low makes the board a passive tap

  // For video: M, then COM's and SEG's level codes, each with its bit 2 plane first
  output logic [591:0] glass_o,

  output wire        db_enable_o  // on the header; turns a transceiver towards the host
);

  logic rst;
  ks07xx_power_on u_power_on (.clk_i, .locked_i, .rst_o(rst));

  // ---- A wire for each output of the core, under the port's name

  `define KS07XX_INPUT(port, lsb, width)
  `define KS07XX_OUTPUT(port, lsb, width, enable, rule) logic [width-1:0] port;
  `include "ks07xx_ports.svh"
  `undef KS07XX_OUTPUT

  logic [131:0] seg_bit0_o, seg_bit1_o, seg_bit2_o;
  logic [64:0]  com_bit0_o, com_bit1_o, com_bit2_o;

  // ---- The bridge, and who drives the core

  logic       own_bus, own_ticks, through_pins, bridge_tick, bridge_db_oe, pins_taken;
  logic [5:0] bridge_bus, straps;
  logic [3:0] header_straps;
  logic [7:0] bridge_db, pad_db, header_db, count;
  logic [2:0] finding;
  logic       listening, host_seen, wrong_straps, passed, failed, expose, exposed, next_count;

  logic [8*ks07xx_bridge_pkg::SampleBytes-1:0] pins;

  ks07xx_bridge #(
    .Chip(Chip), .Board(Board), .ClockHz(ClockHz), .BitClocks(BitClocks),
    .HeartbeatBits(HeartbeatBits), .RtlHash(RtlHash), .DutyPins(DutyPins),
    .Transceiver(Transceiver)
  ) u_bridge (
    .clk_i, .rst_i(rst), .uart_rx_i, .uart_tx_o, .heartbeat_o, .pass_o(passed), .fail_o(failed),
    .own_bus_o(own_bus), .own_ticks_o(own_ticks), .through_pins_o(through_pins),
    .straps_o(straps), .header_straps_o(header_straps), .tick_o(bridge_tick),
    .resetb_o(bridge_bus[5]), .cs1b_o(bridge_bus[4]), .cs2_o(bridge_bus[3]),
    .rs_o(bridge_bus[2]), .e_rd_o(bridge_bus[1]), .rw_wr_o(bridge_bus[0]),
    .db_o(bridge_db), .db_oe(bridge_db_oe),
    .db_i(through_pins ? pad_db : db_oe ? from_core_i : 8'hFF),
    .listening_i(listening), .host_seen_i(host_seen), .finding_i(finding), .header_db_i(header_db),
    .expose_o(expose), .exposed_i(exposed), .next_count_o(next_count), .count_i(count),
    .m_i(fr_o), .pins_i(pins), .pins_taken_o(pins_taken)
  );

  logic       resetb, cs1b, cs2, rs, e_rd, rw_wr, ps, mi, ms, cls;
  logic [1:0] duty;

  assign {resetb, cs1b, cs2, rs, e_rd, rw_wr} =
      own_bus ? bridge_bus : {resetb_i && !rst, cs1b_i, cs2_i, rs_i, e_rd_i, rw_wr_i};
  assign {ps, mi, ms, cls, duty} = own_bus ? straps : {ps_i, mi_i, header_straps};
  assign to_core_o               = own_bus && !through_pins ? bridge_db : pad_db;

  // ---- The controller

  logic osc_tick, tick_q;

  ks07xx_osc #(.Chip(Chip), .ClockHz(ClockHz)) u_osc (
    .clk_i, .enable_i(osc_en_o), .duty_i(duty), .tick_o(osc_tick)
  );

  always_ff @(posedge clk_i) tick_q <= own_ticks ? bridge_tick : osc_tick;

  logic cl_in, m_in, disp_in, oscck_in;

  ks07xx_core #(.Chip(Chip), .SpikeFilter(SpikeFilter)) u_core (
    .clk_i, .osc_tick_i(tick_q), .resetb_i(resetb),
    .ps_i(ps), .mi_i(mi), .ms_i(ms), .cls_i(cls), .duty_i(duty),
    .cs1b_i(cs1b), .cs2_i(cs2), .rs_i(rs), .e_rd_i(e_rd), .rw_wr_i(rw_wr), .db_i(to_core_i),
    .cl_i(cl_in), .m_i(m_in), .disp_i(disp_in), .oscck_i(oscck_in), .*
  );

  assign from_core_o = db_o;

  // ---- The pins. Unless asked to, the bridge keeps DB off the header, which an MPU may drive.

  logic may_drive, may_answer, may_drive_db, must_drive_db;

  // A transceiver hides whether a host is there, so the bridge never tests DB through one.
  ks07xx_drive_guard #(.ClockHz(ClockHz)) u_drive_guard (
    .clk_i, .rst_i(rst), .listenb_i(listenb_i || !HasListenb),
    .resetb_i, .ps_i, .mi_i, .cs1b_i, .cs2_i, .rs_i, .e_rd_i, .rw_wr_i, .db_i(pad_db),
    .db_oe_i(db_oe), .own_bus_i(own_bus), .through_pins_i(through_pins && !Transceiver),
    .bridge_db_oe_i(bridge_db_oe),
    .listening_o(listening), .host_seen_o(host_seen), .db_o(header_db),
    .finding_o(finding), .wrong_o(wrong_straps),
    .may_drive_o(may_drive), .may_drive_db_o(may_answer), .must_drive_db_o(must_drive_db)
  );

  if (Transceiver) begin : g_transceiver
    ks07xx_turnaround u_turnaround (
      .clk_i, .db_oe_i(db_oe), .may_drive_i(may_answer), .may_drive_o(may_drive_db), .db_enable_o
    );
  end else begin : g_direct
    assign may_drive_db = may_answer;
    assign db_enable_o  = 1'bz;
  end

  logic pass_q, fail_q;
  always_ff @(posedge clk_i) {pass_q, fail_q} <= {passed && !wrong_straps, failed || wrong_straps};
  assign {pass_o, fail_o} = {pass_q, fail_q};

  ks07xx_pads u_pads (
    .db_i(through_pins && bridge_db_oe ? bridge_db : from_core_i),
    .db_oe_i((db_oe && may_drive_db) || must_drive_db), .db_o(pad_db),
    .cl_i(cl_o), .cl_oe_i(cl_oe && may_drive), .cl_o(cl_in),
    .m_i(m_o), .m_oe_i(m_oe && may_drive), .m_o(m_in),
    .disp_i(disp_o), .disp_oe_i(disp_oe && may_drive), .disp_o(disp_in),
    .oscck_i(oscck_o), .oscck_oe_i(oscck_oe && may_drive), .oscck_o(oscck_in),
    .db_io, .cl_io, .m_io, .disp_io, .oscck_io
  );

  // ---- The picture. Bit 2 of an unselected COM is bit 0 of any SEG, in power save too.

  ks07xx_camera #(.Chip(Chip), .ClockHz(ClockHz)) u_camera (
    .clk_i, .rst_i(rst), .m_i(fr_o),
    .lit_i(~seg_bit1_o), .selected_i(com_bit2_o ^ {65{seg_bit0_o[0]}}),
    .start_i(expose), .done_o(exposed), .next_i(next_count), .count_o(count)
  );

  assign glass_o = {fr_o, com_bit2_o, com_bit1_o, com_bit0_o, seg_bit2_o, seg_bit1_o, seg_bit0_o};

  // ---- What the probe sees: the port table's word, less DB's value, then the levels

  logic [63:0] word;
  logic [7:0]  unused_db;

  always_comb begin
    word = '0;
    `define KS07XX_OUTPUT(port, lsb, width, enable, rule) word[lsb+:width] = enable ? port : '0;
    `include "ks07xx_ports.svh"
    `undef KS07XX_OUTPUT
    `undef KS07XX_INPUT
  end

  // Pulses are kept from one sample to the next. The protocol fixes their places.
  logic [21:0] write_q;
  logic        drove_db_q, oscck_q;

  always_ff @(posedge clk_i) begin
    drove_db_q <= word[8] || (drove_db_q && !pins_taken);
    if (ram_we_o || pins_taken) write_q <= word[30:9];
    oscck_q <= word[55] || (oscck_q && !pins_taken);
  end

  assign unused_db = word[7:0];
  assign pins = {
    72'(com_bit2_o), 72'(com_bit1_o), 72'(com_bit0_o),
    136'(seg_bit2_o), 136'(seg_bit1_o), 136'(seg_bit0_o),
    word[63:56], oscck_q, word[54:31], write_q, drove_db_q
  };

endmodule

`default_nettype wire
