// The simulated board: the bring-up design with pull-ups, an MPU on its header, and data lines that
// can be broken. It holds every chip, each with its own clock, so that it is compiled only once.
// The KS0724 has the spike filter, so that the bridge is tested both with it and without.

`default_nettype none

module ks07xx_sim_board #(
  parameter logic [31:0] RtlHash = '0
) (
  input  wire         clk_ks0713_i,
  input  wire         clk_ks0724_i,
  input  wire         clk_ks0711_i,

  input  wire         uart_rx_i,

  // LISTENB, RESETB, PS, MI, CS1B, CS2, RS, E_RD, RW_WR; whether the MPU drives DB, and with what
  input  wire  [17:0] header_i,

  // The core's data lines that are stuck high and low, and for each, the one it is joined to
  input  wire  [39:0] faults_i,

  // For each chip: fail, pass, heartbeat, UART TX, and the header's OSCCK, DISP, M, CL and DB
  output logic [47:0] outputs_o
);

  for (genvar chip = 0; chip < 3; chip++) begin : g_chip
    wire clk = chip == 0 ? clk_ks0713_i : chip == 1 ? clk_ks0724_i : clk_ks0711_i;

    // Registered, so that the chips that have no clock cost no time.
    logic [17:0] header_q;
    logic [7:0]  high_q, low_q;
    logic [23:0] order_q;

    always_ff @(posedge clk) begin
      header_q                 <= header_i;
      {high_q, low_q, order_q} <= faults_i;
    end

    tri1 [7:0]  db;
    tri1        cl, m, disp, oscck;
    logic [7:0] to_core, at_core, from_core, at_host;

    assign db = header_q[8] ? header_q[7:0] : 8'bz;

    always_comb begin
      for (int line = 0; line < 8; line++) begin
        at_core[line] = to_core[order_q[3*line+:3]];
      end
      at_core = at_core & ~low_q | high_q;
    end

    always_comb begin
      at_host = '0;
      for (int line = 0; line < 8; line++) begin
        at_host[order_q[3*line+:3]] = from_core[line] && !low_q[line] || high_q[line];
      end
    end

    logic [591:0] unused_glass;
    wire          unused_db_enable;

    ks07xx_bringup #(
      .Chip(chip), .BitClocks(2), .HeartbeatBits(14), .RtlHash(RtlHash), .HasListenb(1'b1),
      .SpikeFilter(chip == 1)
    ) u_bringup (
      .clk_i(clk), .locked_i(1'b1), .uart_rx_i, .uart_tx_o(outputs_o[16*chip+12]),
      .heartbeat_o(outputs_o[16*chip+13]), .pass_o(outputs_o[16*chip+14]),
      .fail_o(outputs_o[16*chip+15]), .glass_o(unused_glass), .listenb_i(header_q[17]),
      .resetb_i(header_q[16]), .ps_i(header_q[15]), .mi_i(header_q[14]), .cs1b_i(header_q[13]),
      .cs2_i(header_q[12]), .rs_i(header_q[11]), .e_rd_i(header_q[10]), .rw_wr_i(header_q[9]),
      .db_io(db), .cl_io(cl), .m_io(m), .disp_io(disp), .oscck_io(oscck),
      .db_enable_o(unused_db_enable),
      .to_core_o(to_core), .to_core_i(at_core), .from_core_o(from_core), .from_core_i(at_host)
    );

    assign outputs_o[16*chip+:12] = {oscck, disp, m, cl, db};
  end

endmodule

`default_nettype wire
