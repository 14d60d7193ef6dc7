// What the core must be seen to do, in a run that keeps every assumption. Without these, an
// assumption that ruled out too much would make the claims true and empty. witnesses.toml has a run
// for each, at the tightest timing that docs/core.md allows.

logic [1:0] resets_q = 0, lines_q = 0;

always_ff @(posedge clk_i) if (ready) begin
  if (spec.in_reset_q && !spec.reset) resets_q <= resets_q + 2'd1;
  if (spec.starts) lines_q <= lines_q + 2'd1;
end

wire writes_a5 = core.ram_we_o && core.ram_data_o == 8'hA5;
wire reads_a5 = core.db_oe && rs_i && core.db_o == 8'hA5 && known_q[0] && holder_known_q;
wire lit = !core.seg_bit1_o[0];

always_comb if (ready) begin
  write_8080: cover (writes_a5 && ps_i && !mi_i);
  write_6800: cover (writes_a5 && ps_i && mi_i);
  write_serial: cover (writes_a5 && !ps_i);
  read_8080: cover (reads_a5 && !mi_i);
  read_6800: cover (reads_a5 && mi_i);
  second_reset: cover (resets_q == 2 && known_q[0] && !core.m_oe);
  master_lights_a_pixel: cover (core.cl_oe && shows_ram && line_known_q && seg == 0 && lit);
  master_on_outer_clock: cover (core.m_oe && !core.cl_oe && core.m_o && lines_q == 2);
  slave_follows_m: cover (!core.m_oe && core.m_o && lines_q == 1);
end
