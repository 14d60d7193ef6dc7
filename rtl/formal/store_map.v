// A Yosys techmap rule, for the shifts that it makes of `vector[index] <= value`. If the index is
// outside the vector, any bit may change. Yosys would change none, but a simulator may wrap round.

module \$shift (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;

  input  [A_WIDTH-1:0] A;
  input  [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  (* anyseq *) wire [Y_WIDTH-1:0] any;

  wire _TECHMAP_FAIL_ = !B_SIGNED;
  wire [B_WIDTH-1:0] index = -B;
  wire [Y_WIDTH-1:0] value = {{Y_WIDTH{A_SIGNED && A[A_WIDTH-1]}}, A};

  assign Y = (B[B_WIDTH-1] || B == 0) && index < Y_WIDTH ? value << index : any;
endmodule
