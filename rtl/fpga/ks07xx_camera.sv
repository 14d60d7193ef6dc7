// Takes a picture of COM and SEG while the scan runs, for `ks07xx board watch`. It only listens.
//
// Over whole frames, it samples the pins at the KS0711's step rate, and counts in a RAM how often
// each dot was lit while its COM was selected. Each COM has 133 counts: how often it was sampled,
// then one a SEG. Sampling a COM stops when that first count is full, which without grays is at 1.

`default_nettype none

module ks07xx_camera #(
  parameter int Chip    = ks07xx_pkg::ChipKs0713,
  parameter int ClockHz = 36_000_000
) (
  input  wire          clk_i,
  input  wire          rst_i,

  input  wire  [131:0] lit_i,
  input  wire  [64:0]  selected_i,
  input  wire          m_i,

  input  wire          start_i,
  output logic         done_o,

  // Once done, each pulse brings the next count, within three clocks.
  input  wire          next_i,
  output logic [7:0]   count_o
);

  // Twelve frames are whole gray cycles of either length, and 180 steps at most.
  localparam bit Gray   = Chip == ks07xx_pkg::ChipKs0711;
  localparam int Frames = Gray ? 12 : 1;
  localparam int Width  = Gray ? 8 : 1;
  localparam int Coms   = 65;
  localparam int PerCom = 133;
  localparam int Counts = Coms * PerCom;

  logic step;

  ks07xx_osc #(.Chip(ks07xx_pkg::ChipKs0711), .ClockHz(ClockHz)) u_steps (
    .clk_i, .enable_i(1'b1), .duty_i(2'b11), .tick_o(step)
  );

  // ---- A sample is shifted out: the COM pins until the selected one, then the SEG pins.

  typedef enum logic [2:0] {Done, Clear, Watch, Seek, Count} state_e;

  state_e            state_q;
  logic [PerCom-1:0] lit_q;
  logic [Coms-1:0]   selected_q;
  logic [13:0]       address_q;
  logic [7:0]        shifts_q;
  logic [3:0]        edges_q;
  logic              m_q;

  always_ff @(posedge clk_i) begin
    m_q <= m_i;
    if (state_q == Clear) edges_q <= '0;
    else if (state_q != Done && m_i != m_q) edges_q <= edges_q + 4'd1;

    shifts_q <= shifts_q + 8'd1;

    unique case (state_q)
      Clear: begin
        address_q <= address_q + 14'd1;
        if (address_q == 14'(Counts - 1)) state_q <= Watch;
      end
      Watch: begin
        lit_q      <= {lit_i, 1'b1};
        selected_q <= selected_i;
        shifts_q   <= '0;
        address_q  <= '0;
        if (edges_q > 4'(Frames)) begin
          address_q <= '1;
          state_q   <= Done;
        end else if (step && edges_q != 0) begin
          state_q <= Seek;
        end
      end
      Seek: begin
        selected_q <= selected_q >> 1;
        if (selected_q[0]) begin
          shifts_q <= '0;
          state_q  <= Count;
        end else begin
          address_q <= address_q + 14'(PerCom);
          if (shifts_q == 8'(Coms - 1)) state_q <= Watch;
        end
      end
      Count: begin
        lit_q     <= lit_q >> 1;
        address_q <= address_q + 14'd1;
        if (shifts_q == 8'(PerCom - 1)) state_q <= Watch;
      end
      default: if (next_i) address_q <= address_q + 14'd1;
    endcase

    if (start_i) begin
      address_q <= '0;
      state_q   <= Clear;
    end
    if (rst_i) state_q <= Done;
  end

  // ---- A count is read, passed through the RAM's output mux, stepped and written: a clock each.

  // To guard a read past the end of one-bit words, Verilator 5.006 reads first, and can crash.
`ifdef VERILATOR
  localparam int Words = 2 ** $clog2(Counts);
`else
  localparam int Words = Counts;
`endif

  // What is read while the same count is written is never used.
  (* no_rw_check *) logic [Width-1:0] mem_q[0:Words-1];

  logic [Width-1:0] read_q, count_q, sum_q;
  logic [3*14-1:0]  addresses_q;
  logic [1:0]       clearing_q, counting_q, add_q;
  logic             write_q, was_counting_q, full_q;

  logic full;
  assign full = was_counting_q ? full_q : &count_q;

  always_ff @(posedge clk_i) begin
    addresses_q <= {addresses_q[2*14-1:0], address_q};
    clearing_q  <= {clearing_q[0], state_q == Clear};
    counting_q  <= {counting_q[0], state_q == Count};
    add_q       <= {add_q[0], lit_q[0]};

    read_q         <= mem_q[address_q];
    count_q        <= read_q;
    sum_q          <= clearing_q[1] ? '0 : count_q + Width'(add_q[1]);
    write_q        <= clearing_q[1] || (counting_q[1] && !full);
    was_counting_q <= counting_q[1];
    full_q         <= full;
    if (write_q) mem_q[addresses_q[2*14+:14]] <= sum_q;
  end

  assign done_o  = state_q == Done;
  assign count_o = 8'(count_q);

endmodule

`default_nettype wire
