// CL and M generator: says when a line starts, from the oscillator or from the CL pin, and counts
// the ticks within it.

`default_nettype none

module ks07xx_timing #(
  parameter bit Gray = 1'b0
) (
  input  wire        clk_i,
  input  wire        rst_i,

  input  wire        master_i,
  input  wire        own_clock_i,   // lines come from osc_tick_i
  input  wire        sleep_i,
  input  wire  [3:0] line_ticks_i,
  input  wire        icon_line_i,
  input  wire        osc_tick_i,

  // Synchronised pins
  input  wire        cl_i,
  input  wire        m_i,
  input  wire        oscck_i,

  output logic       line_start_o,
  output logic       frame_start_o,
  output logic       m_edge_o,      // a slave's M changes
  output logic       step_o,        // tick number step_count_o of this line ends
  output logic [3:0] step_count_o,  // from 1

  output logic       cl_o,
  output logic       m_o,
  output logic       oscck_o
);

  logic       cl_pin_q, oscck_pin_q, line_due_q, tick_q, line_was_due_q, cl_q, m_q;
  logic [1:0] m_pin_q;
  logic [2:0] oscck_q;
  logic [3:0] count_q;

  logic tick, last_tick;
  assign tick      = tick_q && !sleep_i;  // PWR-2
  assign last_tick = count_q == line_ticks_i;

  assign line_start_o  = line_due_q && !sleep_i;
  assign frame_start_o = line_start_o && icon_line_i;
  assign m_edge_o      = !master_i && m_pin_q[1] != m_q;

  // OSCCK and CL rise together, but their synchronisers can part them by a clock, and sleep can end
  // in between. A long external line stays in its last step (GRAY-4).
  assign step_o = tick && !(Gray && (line_was_due_q || last_tick));

  always_ff @(posedge clk_i) begin
    // Ticks are at least two clocks apart, so the count is up to date when the next one comes.
    line_due_q     <= own_clock_i ? osc_tick_i && last_tick : cl_i && !cl_pin_q;
    tick_q         <= own_clock_i || !Gray ? osc_tick_i : oscck_i && !oscck_pin_q;
    line_was_due_q <= line_due_q;
    cl_pin_q       <= cl_i;
    oscck_pin_q    <= oscck_i;

    if (rst_i) begin
      count_q <= 4'd1;
      cl_q    <= 1'b0;
    end else if (line_start_o) begin  // SCAN-1
      count_q <= 4'd1;
      cl_q    <= 1'b1;
    end else if (step_o) begin
      if (count_q == line_ticks_i >> 1) cl_q <= 1'b0;
      count_q <= count_q + 4'd1;
    end

    // A slave takes M a clock later than CL, so that synchroniser skew never puts it first.
    if (!master_i) m_q <= m_pin_q[1];
    else if (rst_i) m_q <= 1'b0;
    else if (frame_start_o) m_q <= !m_q;  // SCAN-4
    m_pin_q <= {m_pin_q[0], m_i};

    // OSCCK is three clocks wide, for a slave on another clock to see.
    if (rst_i || !Gray) oscck_q <= '0;
    else oscck_q <= {3{tick}} | oscck_q >> 1;
  end

  assign step_count_o = count_q;
  assign cl_o         = cl_q;
  assign m_o          = m_q;
  assign oscck_o      = oscck_q[0];

endmodule

`default_nettype wire
