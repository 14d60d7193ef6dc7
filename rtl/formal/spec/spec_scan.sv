// Ticks, lines and frames, as a master counts them and as a slave follows them.
module spec_scan #(
  parameter int Chip = 0
) (
  input  logic       clk_i,
  input  logic       reset_i,
  input  logic       master_i, own_oscillator_i, asleep_i,
  input  logic [1:0] duty_i,
  input  logic       tick_i, cl_rise_i, oscck_rise_i, m_i,
  input  logic [5:0] start_i,
  input  logic [2:0] gray_mode_i,
  input  logic       access_i,      // a data read or write

  // The line that starts now, if one does.
  output logic       starts_o,
  output logic       too_soon_o,    // sooner than the core assumes
  output logic [3:0] next_page_o,
  output logic [2:0] next_bit_o,
  output logic [1:0] next_phase_o,  // its frame's place in the gray cycle

  // The line that is being shown.
  output logic [6:0] row_q,
  output logic       shown_o,
  output logic [3:0] step_q, steps_q,
  output logic [6:0] blink_q,
  output logic       m_q, cl_o, oscck_o
);
  localparam bit Gray = Chip == spec_pkg::Ks0711;

  logic       started_q;       // a line has started since reset
  logic       cl_rose_q;       // in the last clock
  logic [5:0] top_q;           // the start line, as taken for this frame
  logic [1:0] phase_q;
  logic [1:0] oscck_left_q;
  logic       edge_seen_q, edge_due_q, in_step_q;

  // PWR-2
  wire running = !reset_i && !(master_i && asleep_i);
  wire own_tick = running && own_oscillator_i && tick_i;
  wire outer_tick = running && !own_oscillator_i && Gray && oscck_rise_i && !cl_rise_i && !cl_rose_q;

  // SCAN-1
  wire [3:0] ticks = Gray ? steps_q : spec_pkg::ticks_per_line(Chip, duty_i);
  wire last_step = step_q == ticks - 4'd1;
  assign starts_o = own_oscillator_i ? own_tick && last_step : running && cl_rise_i;
  assign cl_o = started_q && step_q < ticks >> 1;
  assign oscck_o = oscck_left_q != 0;

  // A line lasts 64 clocks. The one that reset parks in may be over after 34, and two more for each
  // data access; on a slave, at any time.
  logic [5:0] line_age_q, parked_left_q;
  always_ff @(posedge clk_i) begin
    if (reset_i || starts_o) line_age_q <= 0;
    else if (line_age_q != 63) line_age_q <= line_age_q + 6'd1;

    if (reset_i) parked_left_q <= 34;
    else if (parked_left_q != 0 && !access_i) parked_left_q <= parked_left_q - 6'd1;
    else if (parked_left_q != 0 && parked_left_q != 63) parked_left_q <= parked_left_q + 6'd1;
  end
  assign too_soon_o = starts_o && line_age_q != 63 &&
                      (started_q || (master_i && parked_left_q != 0));

  wire [6:0] icon_row = spec_pkg::lines(Chip, duty_i) - 7'd1;
  wire wraps = row_q == icon_row;
  wire [6:0] next_row = wraps ? 7'd0 : row_q + 7'd1;

  // SCAN-2, RAM-1
  wire [5:0] next_line = top_q + next_row[5:0];
  assign next_page_o = next_row == icon_row ? spec_pkg::IconPage : {1'b0, next_line[5:3]};
  assign next_bit_o = next_row == icon_row ? 3'd0 : next_line[2:0];

  // GRAY-3
  wire cycle_over = phase_q >= (gray_mode_i[2] ? 2'd2 : 2'd3);
  assign next_phase_o = !wraps ? phase_q : cycle_over ? 2'd0 : phase_q + 2'd1;

  // MS-3. A line start and an M edge in one clock count in that order.
  wire m_edge = !master_i && m_i != m_q;
  wire edge_due = starts_o ? wraps && edge_seen_q : edge_due_q;
  assign shown_o = started_q && (master_i || in_step_q);

  always_ff @(posedge clk_i) begin
    cl_rose_q <= cl_rise_i;

    // GRAY-4
    if ((own_tick || outer_tick) && !last_step) step_q <= step_q + 4'd1;
    if (own_tick) oscck_left_q <= 3;
    else if (oscck_o) oscck_left_q <= oscck_left_q - 2'd1;

    if (starts_o) begin
      started_q <= 1;
      row_q <= next_row;
      step_q <= 0;
      steps_q <= gray_mode_i[1:0] == 3 ? 4'd15 : gray_mode_i[1:0] == 2 ? 4'd12 : 4'd9;
      phase_q <= next_phase_o;
      if (next_row == icon_row) top_q <= start_i;               // SCAN-2
      if (wraps) m_q <= !m_q;                                   // SCAN-4
      if (wraps) blink_q <= blink_q == 87 ? 7'd0 : blink_q + 7'd1;  // IND-1
    end

    // MS-3
    edge_due_q <= edge_due;
    if (m_edge) begin
      row_q <= 0;
      in_step_q <= edge_due;
      edge_due_q <= 0;
      edge_seen_q <= 1;
    end

    // RST-1: the icon line of the last frame of both the blink and the gray cycle.
    if (reset_i) begin
      {started_q, step_q, top_q, m_q, oscck_left_q, edge_seen_q, edge_due_q, in_step_q} <= '0;
      row_q <= icon_row;
      steps_q <= 15;
      phase_q <= 3;
      blink_q <= 87;
    end

    if (!master_i) m_q <= m_i;  // MS-3: during reset as well
  end
endmodule
