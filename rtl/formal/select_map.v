// A Yosys techmap rule. A bit that is selected from beyond the end of a vector may be anything.
// Yosys's own rule would pick whichever value makes the least logic, and a simulator picks another.

module \$shiftx (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;

  input  [A_WIDTH-1:0] A;
  input  [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  localparam Stages = $clog2(A_WIDTH) < B_WIDTH ? $clog2(A_WIDTH) : B_WIDTH;
  localparam Padding = 2 ** Stages + Y_WIDTH;

  (* anyseq *) wire [Padding-1:0] any;

  // Each stage keeps only the bits that the index's lower bits can still reach.
  genvar stage;
  for (stage = Stages; stage >= 0; stage = stage - 1) begin : g_stage
    localparam Width = Y_WIDTH + 2 ** stage - 1;
    wire [Width-1:0] bits;
    if (stage == Stages) assign bits = {any, A};
    else assign bits = B[stage] ? g_stage[stage+1].bits[2**stage+:Width] :
                                  g_stage[stage+1].bits[0+:Width];
  end

  wire outside = |(B >> Stages) || (B_SIGNED && B[B_WIDTH-1]);
  assign Y = outside ? any[Padding-1-:Y_WIDTH] : g_stage[0].bits;
endmodule
