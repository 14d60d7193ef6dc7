// A RAM with one port to write and one to read, each on its own clock.

`default_nettype none

module ks07xx_video_ram #(
  parameter int Width = 1,
  parameter int Depth = 512
) (
  input  wire                      write_clk_i,
  input  wire                      write_i,
  input  wire  [$clog2(Depth)-1:0] write_address_i,
  input  wire  [Width-1:0]         data_i,

  input  wire                      read_clk_i,
  input  wire  [$clog2(Depth)-1:0] read_address_i,
  output logic [Width-1:0]         data_o
);

  // To guard a read past the end of one-bit words, Verilator 5.006 reads first, and can crash.
`ifdef VERILATOR
  localparam int Words = 2 ** $clog2(Depth);
`else
  localparam int Words = Depth;
`endif

  // Nothing uses a word that is read as it is written.
  (* no_rw_check *)
  logic [Width-1:0] mem_q[0:Words-1];
  logic [Width-1:0] data_q;

  always_ff @(posedge write_clk_i) begin
    if (write_i) mem_q[write_address_i] <= data_i;
  end

  always_ff @(posedge read_clk_i) data_q <= mem_q[read_address_i];

  assign data_o = data_q;

endmodule

`default_nettype wire
