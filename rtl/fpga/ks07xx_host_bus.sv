// The bridge as an MPU: makes one 8080, 6800 or serial transfer.
//
// A strobe, or an SCLK pulse, is two clocks of setup, eight active and two of hold.

`default_nettype none

module ks07xx_host_bus (
  input  wire        clk_i,
  input  wire        rst_i,

  input  wire        ps_i,
  input  wire        mi_i,

  input  wire        write_i,
  input  wire        read_i,
  input  wire        clash_i,     // this read pulls /WR low too
  input  wire        rs_i,
  input  wire  [7:0] byte_i,
  input  wire  [2:0] bits_i,      // of a serial write; 0 is all eight, and fewer stay selected
  input  wire        deselect_i,
  output logic       busy_o,
  output logic [7:0] byte_o,

  output logic       cs1b_o,
  output logic       rs_o,
  output logic       e_rd_o,
  output logic       rw_wr_o,
  output logic [7:0] db_o,
  output logic       db_oe,
  input  wire  [7:0] db_i
);

  logic [7:0] byte_q, read_byte_q;
  logic [3:0] clock_q;
  logic [2:0] pulses_q;
  logic       busy_q, selected_q, strobe_q, read_q, clash_q, rs_q, partial_q;

  always_ff @(posedge clk_i) begin
    if (strobe_q) read_byte_q <= db_i;

    if (rst_i || deselect_i) begin
      busy_q     <= 1'b0;
      selected_q <= 1'b0;
      strobe_q   <= 1'b0;
    end else if (write_i || read_i) begin
      busy_q     <= 1'b1;
      selected_q <= 1'b1;
    end else if (busy_q) begin
      if (clock_q == 4'd1) strobe_q <= 1'b1;
      if (clock_q == 4'd9) strobe_q <= 1'b0;
      if (clock_q == 4'd11 && pulses_q == 3'd1) begin
        busy_q     <= 1'b0;
        selected_q <= partial_q;
      end
    end

    clock_q <= !busy_q || clock_q == 4'd11 ? 4'd0 : clock_q + 4'd1;

    if (write_i || read_i) begin
      read_q    <= read_i;
      clash_q   <= read_i && clash_i;
      rs_q      <= rs_i;
      byte_q    <= byte_i;
      pulses_q  <= ps_i ? 3'd1 : bits_i;
      partial_q <= !ps_i && bits_i != 0;
    end else if (clock_q == 4'd11) begin
      byte_q   <= byte_q << 1;
      pulses_q <= pulses_q - 3'd1;
    end
  end

  assign busy_o  = busy_q;
  assign byte_o  = read_byte_q;
  assign cs1b_o  = !selected_q;
  assign rs_o    = rs_q;
  assign e_rd_o  = mi_i ? strobe_q : !(strobe_q && read_q);
  assign rw_wr_o = mi_i ? read_q : !(strobe_q && (!read_q || clash_q));
  assign db_o    = {byte_q[7], ps_i ? byte_q[6] : strobe_q, byte_q[5:0]};
  assign db_oe   = busy_q && !read_q;

endmodule

`default_nettype wire
