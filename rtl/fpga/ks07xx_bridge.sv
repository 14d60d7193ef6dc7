// The UART bridge: lets a PC drive the core's bus, straps and ticks, and sample its outputs.
//
//   uart_rx -> request -> sequencer -> settings, host_bus, frame_timer, probe
//   uart_tx <- reply <--------+-------------------------------------------+

`default_nettype none

module ks07xx_bridge #(
  parameter int          Chip          = ks07xx_pkg::ChipKs0713,
  parameter int          Board         = 0,
  parameter int          ClockHz       = 36_000_000,
  parameter int          BitClocks     = 36,
  parameter int          HeartbeatBits = 25,
  parameter logic [31:0] RtlHash       = '0,
  parameter logic [1:0]  DutyPins      = 2'b11,
  parameter bit          Transceiver   = 1'b0
) (
  input  wire        clk_i,
  input  wire        rst_i,

  input  wire        uart_rx_i,
  output logic       uart_tx_o,
  output logic       heartbeat_o,
  output logic       pass_o,
  output logic       fail_o,

  // As in ks07xx_settings
  output logic       own_bus_o,
  output logic       own_ticks_o,
  output logic       through_pins_o,
  output logic [5:0] straps_o,
  output logic [3:0] header_straps_o,

  // What the drive guard knows
  input  wire        listening_i,
  input  wire        host_seen_i,
  input  wire  [2:0] finding_i,
  input  wire  [7:0] header_db_i,

  // To and from the camera
  output logic       expose_o,
  input  wire        exposed_i,
  output logic       next_count_o,
  input  wire  [7:0] count_i,

  // To and from the core
  output logic       tick_o,
  output logic       resetb_o,
  output logic       cs1b_o,
  output logic       cs2_o,
  output logic       rs_o,
  output logic       e_rd_o,
  output logic       rw_wr_o,
  output logic [7:0] db_o,
  output logic       db_oe,
  input  wire  [7:0] db_i,
  input  wire        m_i,

  input  wire  [8*ks07xx_bridge_pkg::SampleBytes-1:0] pins_i,
  output logic                                        pins_taken_o
);

  localparam logic [7:0] Magic   = 8'h4B;
  localparam logic [7:0] Version = 8'd2;
  localparam logic       Guarded = 1'b1;  // earlier bitstreams of this version have a 0 here

  logic        rx_valid, held, intact, done;
  logic [7:0]  rx_byte, address;
  logic [8:0]  length;
  logic [15:0] operation;

  ks07xx_uart_rx #(.BitClocks(BitClocks)) u_uart_rx (
    .clk_i, .rst_i, .rx_i(uart_rx_i), .valid_o(rx_valid), .byte_o(rx_byte)
  );

  ks07xx_request u_request (
    .clk_i, .rst_i, .valid_i(rx_valid), .byte_i(rx_byte),
    .held_o(held), .intact_o(intact), .length_o(length),
    .address_i(address), .operation_o(operation), .done_i(done)
  );

  logic        rs, write, read, set, time_frame, sample, deselect, close, reply_ready;
  logic        bus_busy, timer_busy, probe_busy, result_valid, probe_valid;
  logic [1:0]  report;
  logic [2:0]  detail;
  logic [7:0]  argument, read_byte, result_byte, probe_byte;
  logic [21:0] frame_clocks;

  // What the PC can ask for by number, from the right. The first four head every reply.
  logic [255:0] facts;
  assign facts = 256'({
    header_db_i, 8'(finding_i), 8'({Transceiver, host_seen_i, Guarded, listening_i, exposed_i}),
    24'(frame_clocks), 8'(header_straps_o), RtlHash, 32'(ClockHz), 8'(Board), 8'(Chip),
    length[7:0], {intact, 5'b0, own_ticks_o, own_bus_o}, Version, Magic
  });

  ks07xx_sequencer u_sequencer (
    .clk_i, .rst_i, .held_i(held), .intact_i(intact), .words_i(length[8:1]),
    .address_o(address), .operation_i(operation), .done_o(done),
    .report_o(report), .detail_o(detail), .argument_o(argument), .rs_o(rs),
    .write_o(write), .read_o(read), .tick_o, .set_o(set), .time_frame_o(time_frame),
    .sample_o(sample), .busy_i(bus_busy || timer_busy || probe_busy),
    .count_o(next_count_o), .count_i,
    .read_byte_i(read_byte), .fact_i(facts[{argument[4:0], 3'b0}+:8]),
    .valid_o(result_valid), .close_o(close), .byte_o(result_byte), .ready_i(reply_ready)
  );

  ks07xx_settings #(.HeartbeatBits(HeartbeatBits), .DutyPins(DutyPins)) u_settings (
    .clk_i, .rst_i, .set_i(set), .register_i(detail), .value_i(argument[5:0]), .active_i(held),
    .own_bus_o, .own_ticks_o, .through_pins_o, .resetb_o, .cs2_o, .deselect_o(deselect),
    .expose_o, .straps_o, .header_straps_o, .heartbeat_o, .pass_o, .fail_o
  );

  ks07xx_host_bus u_host_bus (
    .clk_i, .rst_i, .ps_i(straps_o[5]), .mi_i(straps_o[4]),
    .write_i(write), .read_i(read), .clash_i(detail[1]), .rs_i(rs), .byte_i(argument),
    .bits_i(detail), .deselect_i(deselect), .busy_o(bus_busy), .byte_o(read_byte),
    .cs1b_o, .rs_o, .e_rd_o, .rw_wr_o, .db_o, .db_oe, .db_i
  );

  ks07xx_frame_timer u_frame_timer (
    .clk_i, .rst_i, .m_i, .start_i(time_frame), .busy_o(timer_busy), .clocks_o(frame_clocks)
  );

  ks07xx_probe u_probe (
    .clk_i, .rst_i, .pins_i, .taken_o(pins_taken_o),
    .start_i(sample), .report_i(report), .busy_o(probe_busy),
    .valid_o(probe_valid), .byte_o(probe_byte), .ready_i(reply_ready)
  );

  logic       tx_valid, tx_ready;
  logic [7:0] tx_byte;

  ks07xx_reply u_reply (
    .clk_i, .rst_i, .valid_i(result_valid || probe_valid), .close_i(close),
    .byte_i(probe_busy ? probe_byte : result_byte), .ready_o(reply_ready),
    .valid_o(tx_valid), .byte_o(tx_byte), .ready_i(tx_ready)
  );

  ks07xx_uart_tx #(.BitClocks(BitClocks)) u_uart_tx (
    .clk_i, .rst_i, .valid_i(tx_valid), .byte_i(tx_byte), .ready_o(tx_ready), .tx_o(uart_tx_o)
  );

endmodule

`default_nettype wire
