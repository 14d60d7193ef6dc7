// Joins your controller to `ks07xx conform`. Fill in the instance, then run:
//   ks07xx conform your_core.sv adapter.sv --top adapter --chip ks0724
module adapter (
  // Optional: a window on the RAM, which must not disturb the core. Without reads it is needed.
  // input  wire [3:0] peek_page,    // 0 to 8
  // input  wire [8:0] peek_column,  // 0 to 131 (263 with gray scale), counted from SEG0
  // output wire [7:0] peek_data,

  input  wire       clk,      // inputs are taken as it rises
  input  wire       reset,    // active high: the inverse of RESETB
  input  wire       write,    // high for one clock for each write
  input  wire       read,     // high for one clock for each read
  input  wire       rs,       // 1 for display data, 0 for instructions and the status
  input  wire [7:0] data_in,  // held, like rs, until the next transfer
  output wire [7:0] data_out  // sampled 64 clocks after read; --read-clocks changes that
);

  // your_core u_core (
  //   .clk   (clk),
  //   .rst_n (!reset),
  //   .we    (write),
  //   .re    (read),
  //   .a0    (rs),
  //   .din   (data_in),
  //   .dout  (data_out)
  // );

  // assign peek_data = u_core.ram[peek_page * 132 + peek_column];

endmodule
