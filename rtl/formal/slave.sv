// MS-3 as an outcome. A slave leaves reset at any moment of a master's frame, and M follows the
// start of row 0 by anything less than a line.
//
// This is about the model's scan. refinement.sv shows that the core's pins follow that.

module slave (
  input logic       clk_i, reset_i, cl_rise_i, m_i, asleep_i, tick_i, oscck_rise_i,
  input logic [5:0] start_i,
  input logic [2:0] gray_mode_i,
  input logic [6:0] any_row_i,
  input logic       any_owed_i
);
  `include "probes.svh"

  logic       ready = 0;
  logic [1:0] duty;
  always_ff @(posedge clk_i) {ready, duty} <= {1'b1, duty};

  spec spec (
    .clk_i, .reset_i, .master_i(1'b0), .own_oscillator_i(1'b0), .asleep_i, .duty_i(duty),
    .tick_i, .cl_rise_i, .oscck_rise_i, .m_i, .start_i, .gray_mode_i, .access_i(1'b0)
  );

  wire [7:0] frame = spec.icon_row + 8'd1;

  // The master: its row, and whether its M has yet to change for this frame.
  logic [6:0] master_row_q;
  logic       owed_q;
  logic [7:0] lines_q;  // begun since the slave's reset

  wire wraps = cl_rise_i && master_row_q == spec.icon_row;
  wire m_edge = m_i != spec.m_q;

  always_ff @(posedge clk_i) begin
    if (cl_rise_i) master_row_q <= wraps ? 7'd0 : master_row_q + 7'd1;
    if (cl_rise_i && lines_q != 255) lines_q <= lines_q + 8'd1;
    owed_q <= (owed_q || wraps) && !m_edge;
    if (reset_i) {master_row_q, owed_q, lines_q} <= {any_row_i, any_owed_i, 8'd0};
  end

  wire [7:0] since_edge = owed_q ? frame : master_row_q;

  always_comb begin
    first_reset: assume (ready || reset_i);
    any_moment: assume (any_row_i < frame && (!any_owed_i || any_row_i == 0));
    m_once_a_frame: assume (reset_i || !m_edge || owed_q || wraps);
    m_within_the_line: assume (reset_i || !(cl_rise_i && owed_q));
  end

  always_comb if (ready) begin
    lemma_master: assert (master_row_q < frame && (!owed_q || master_row_q == 0));
    lemma_first_frame: assert (spec.edge_seen_q ||
                               (lines_q <= since_edge && !spec.in_step_q && !spec.edge_due_q));
    lemma_second_frame: assert (!spec.edge_seen_q ||
        (spec.row_q == master_row_q && spec.edge_due_q == owed_q &&
         (spec.started_q || (master_row_q == 0 && !owed_q && !spec.in_step_q)) &&
         (spec.in_step_q || lines_q <= frame + since_edge)));

    // MS-3: a slave never shows another row than its master
    slave_right_row: assert (!spec.shown_o || spec.row_q == master_row_q);

    // MS-3: a slave shows its picture from the line after two frames on
    slave_in_step: assert (spec.shown_o || lines_q <= 2 * frame);
    slave_shows: cover (spec.shown_o);
    slave_in_step_cover: cover (!spec.shown_o && lines_q == 2 * frame);
  end
endmodule
