// Judges the PS and MI straps by the host's own traffic, and says when a read may be answered.
//
// A host on the other parallel bus rests where this one reads, so a read shows nothing. A write
// does: on both buses it has E_RD high and RW_WR low, but before and after it E_RD is high on the
// 8080 bus and low on the 6800. Until one has been seen, reads are answered on trial, for a time.

`default_nettype none

module ks07xx_traffic #(
  parameter int ClockHz = 36_000_000
) (
  input  wire        clk_i,
  input  wire        rst_i,

  // Header pins, synchronised
  input  wire        resetb_i,
  input  wire        ps_i,
  input  wire        mi_i,
  input  wire        selected_i,
  input  wire        e_rd_i,
  input  wire        rw_wr_i,
  input  wire        sclk_i,

  input  wire        db_oe_i,    // the core's

  output logic       answer_o,   // high before a read starts, so that it costs no access time
  output logic [2:0] finding_o,  // as below; harness/board/src/traffic.rs words them
  output logic       wrong_o
);

  localparam logic [2:0] Untried     = 3'd0;
  localparam logic [2:0] Confirmed   = 3'd1;
  localparam logic [2:0] SerialClock = 3'd2;
  localparam logic [2:0] OnlyReads   = 3'd3;
  // These four last until the next reset.
  localparam logic [2:0] Wrote8080   = 3'd4;
  localparam logic [2:0] Wrote6800   = 3'd5;
  localparam logic [2:0] WroteInRead = 3'd6;
  localparam logic [2:0] NotSerial   = 3'd7;

  // In clocks, less those that it takes to see a strobe and to stop
  localparam int Microsecond = ClockHz / 1_000_000;
  localparam int Latency     = 12;
  localparam int TrialRead   = 100 * Microsecond - Latency;
  localparam int WholeTrial  = 250 * Microsecond - Latency;
  localparam int LongestRead = 1000 * Microsecond - Latency;

  localparam int AgeWidth  = $clog2(LongestRead + 1);
  localparam int UsedWidth = $clog2(WholeTrial + 1);

  // ---- Levels count once two samples agree. The strobes do so as a pair, which hides their skew.

  logic resetb, ps, mi, selected, sclk;

  ks07xx_filter #(.Width(5)) u_filter (
    .clk_i,
    .raw_i  ({resetb_i, ps_i, mi_i, selected_i, sclk_i}),
    .clean_o({resetb, ps, mi, selected, sclk})
  );

  // Each is E_RD and RW_WR. When they move, from now_q to next_q, sample_q equals next_q.
  logic [1:0] sample_q, next_q, now_q, before_q;
  logic       resetb_q, ps_q, mi_q, selected_q, sclk_q, addressed_q, moved, restrapped;

  assign moved      = next_q != now_q;
  assign restrapped = ps != ps_q || mi != mi_q;

  always_ff @(posedge clk_i) begin
    sample_q <= {e_rd_i, rw_wr_i};
    if ({e_rd_i, rw_wr_i} == sample_q) next_q <= sample_q;
    now_q <= next_q;
    if (moved) before_q <= now_q;
    addressed_q <= selected || (addressed_q && !moved);

    {resetb_q, ps_q, mi_q, selected_q, sclk_q} <= {resetb, ps, mi, selected, sclk};
  end

  // ---- Only a whole strobe counts, since a host that sets up its pins makes halves of them.

  logic ended, in_read, wrote_8080, wrote_6800, wrote_in_read;

  assign ended         = moved && addressed_q;
  assign in_read       = before_q == {mi, 1'b1} && now_q == {mi, 1'b0};
  assign wrote_8080    = ended && before_q == 2'b11 && now_q == 2'b10 && sample_q == 2'b11;
  assign wrote_6800    = ended && !before_q[1] && now_q == 2'b10 && !sample_q[1];
  assign wrote_in_read = ended && in_read && sample_q == before_q;

  logic [3:0] sclk_rises_q;
  logic [2:0] finding_q;
  logic       confirmed, stopped, spent_q;

  assign confirmed = finding_q == Confirmed;
  assign stopped   = finding_q[2];

  always_ff @(posedge clk_i) begin
    if (moved || !selected || !ps) sclk_rises_q <= '0;
    else if (sclk && !sclk_q) sclk_rises_q <= sclk_rises_q + 4'd1;

    if (rst_i || !resetb || !resetb_q) begin
      finding_q <= Untried;
    end else if (!stopped) begin
      if (!ps) finding_q <= wrote_8080 || wrote_6800 ? NotSerial : Untried;
      else if (wrote_8080) finding_q <= mi ? Wrote8080 : Confirmed;
      else if (wrote_6800) finding_q <= mi ? Confirmed : Wrote6800;
      else if (wrote_in_read) finding_q <= WroteInRead;
      else if (restrapped) finding_q <= Untried;
      else if (!confirmed && sclk_rises_q[3]) finding_q <= SerialClock;
      else if (!confirmed && spent_q) finding_q <= OnlyReads;
    end
  end

  // ---- The limits. A host in reset lets its pins float into a 6800 read that never ends.

  logic [AgeWidth-1:0]  age_q;
  logic [UsedWidth-1:0] used_q;
  logic                 late_q, stale_q, armed_q, answer_q, using_q, resting, new_trial;

  assign resting   = now_q[1] != mi;
  assign new_trial = rst_i || resetb != resetb_q;

  always_ff @(posedge clk_i) begin
    age_q   <= moved ? '0 : age_q + 1'b1;
    late_q  <= !moved && (late_q || age_q == AgeWidth'(TrialRead));
    stale_q <= !moved && (stale_q || age_q == AgeWidth'(LongestRead));

    using_q <= db_oe_i && answer_q && !confirmed;
    used_q  <= new_trial ? '0 : used_q + UsedWidth'(using_q);
    spent_q <= !new_trial && (spent_q || used_q == UsedWidth'(WholeTrial));

    // On trial, each read needs a strobe of its own: E_RD must have rested since the last
    // selection ended, and since anything that looked like a write.
    if (new_trial || restrapped || (selected_q && !selected)) armed_q <= 1'b0;
    else if (resting) armed_q <= armed_q || sample_q[1] != mi;
    else if (late_q || !now_q[0]) armed_q <= 1'b0;

    answer_q <= !stopped && !in_read && (confirmed ? resting || !stale_q : armed_q && !spent_q);
  end

  assign answer_o  = answer_q;
  assign finding_o = finding_q;
  assign wrong_o   = |finding_q[2:1];

endmodule

`default_nettype wire
