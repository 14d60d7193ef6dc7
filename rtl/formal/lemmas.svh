// How the core's flip-flops correspond to the model's state. Each lemma is proven along with the
// claims, so a wrong one can fail a proof but never pass it. They know the core only by the
// flip-flops of pairs.txt, so its logic may be rewritten freely.
//
// A front_ lemma follows from the last few samples of the pins. Any other follows from the clock
// before.

// ---- From the pins to the events

wire transfer = spec.write || spec.read;
wire access = transfer && spec.rs;

logic [2:0] transfers_q;
logic       wrote_q;
logic [7:0] written_q;
logic [3:0] straps_q;

// An access adds 5 and a clock takes 1 away. That it stays small says that accesses are sparse.
logic [3:0] crowding_q;

wire [3:0] straps = {spec.master, spec.cls, spec.duty};

always_ff @(posedge clk_i) begin
  transfers_q <= {transfers_q[1:0], transfer};
  {wrote_q, written_q, straps_q} <= {spec.write, spec.written, straps};
  if (spec.reset) crowding_q <= 0;
  else crowding_q <= access ? crowding_q + 4'd4 : crowding_q - (crowding_q != 0);
end

wire [8:1] resetb = spec.u_pins.resetb_q;
wire [2:0] bits = spec.u_pins.bits_q;
wire [6:0] shifted = ~(7'h7F << bits);

always_comb if (ready) begin
`ifdef FILTER
  front_filter: assert (
      flop.filtered_controls ==
      {resetb[2], spec.u_pins.mi_q[2], spec.u_pins.straps2_q, spec.u_pins.cl_q[2],
       spec.u_pins.m_q[2], spec.u_pins.disp_q[2], spec.u_pins.oscck_q[2]} &&
      flop.filtered_serial ==
      {spec.u_pins.serial_q[2], spec.u_pins.sid_q[2], spec.u_pins.sclk_q[2],
       spec.u_pins.serial_rs_q[2]} &&
      {flop.filtered_bus, flop.filtered_db} ==
      {spec.u_pins.active_q[2], spec.u_pins.rw_q[2], spec.u_pins.rs_q[2], spec.u_pins.db2_q});
  front_read: assert (flop.filtered_bus[0] == spec.reading_rs);
`endif
`ifndef FILTER
  front_read: assert (flop.rs == spec.reading_rs);
`endif
  front_drive: assert (flop.db_oe == spec.db_oe);

  front_reset: assert (
      flop.reset == spec.reset && flop.deaf == spec.u_pins.deaf &&
      {flop.in_reset, spec.in_reset_q, spec.u_address.was_reset_q} == {3{!resetb[4]}});
  front_reset_is_long: assert (!(resetb[3] && !resetb[4]) || resetb[8:5] == 0);

  front_straps: assert (
      {flop.master, flop.own_oscillator, flop.duty} ==
      {spec.master, spec.own_oscillator, spec.duty});
  front_straps_are_steady: assert (straps == straps_q || resetb[3:2] == 0);

  front_serial: assert (
      flop.bit_count == (spec.u_pins.deaf || !spec.u_pins.serial_q[3] ? 3'd0 :
                         bits + spec.u_pins.shifts) &&
      ((spec.u_pins.shifts ? flop.written[7:1] : flop.written[6:0]) & shifted) ==
      (spec.u_pins.shift_q & shifted));

  front_transfers: assert (
      {flop.command, flop.data_write, flop.data_read} ==
      {spec.command, spec.data_write, spec.data_read});
  front_byte: assert ((!spec.write || flop.written == spec.written) &&
                      (!wrote_q || flop.written == written_q));
  front_pause: assert (!transfer || (transfers_q == 0 && spec.write != spec.read));
  front_sparse: assert (crowding_q <= 8);

  front_master: assert (flop.outer_m[1] == spec.outer_m && flop.outer_disp[1] == spec.outer_disp);
  front_outer_clock: assert (spec.reset || spec.own_oscillator ||
      (flop.line_due == spec.cl_rise && (!Gray || flop.tick == spec.oscck_rise)));
  front_own_clock: assert (spec.reset || !spec.own_oscillator || flop.tick == spec.tick);
`ifdef GRAY
  front_first_step: assert (spec.reset || !spec.own_oscillator ||
                            !(flop.line_was_due && spec.tick));
`endif
  front_power: assert (
      {flop.circuits_on, flop.oscillator_on} ==
      {spec.master && !(!flop.don && flop.eon) ? flop.power : 3'b000,
       spec.own_oscillator && !(Chip == 1 && spec.in_reset_q) &&
           !(!flop.don && flop.eon && !flop.indicator_on)});
end

// ---- Registers and address

wire       due = spec.u_registers.operand_due_q;
wire [7:0] due_for = spec.u_registers.opcode_q;
wire       palette_due = Gray && due && due_for >= 8'hF8;

// The core keeps its address through a reset's first two clocks, and its index lags by another.
wire       held = spec.reset && spec.in_reset_q;
wire       counters_lag = held && resetb[6:5] != 0;
wire       index_lags = held && resetb[7:6] != 0 && !resetb[5];
wire       quiet = !transfers_q[0] && !(held && transfers_q[1]);

wire [8:0] index = flop.index;
wire       in_range = flop.column_exists && flop.page_exists;

always_comb if (ready) begin
  lemma_registers: assert (
      {flop.don, flop.eon, flop.rev, flop.adc, flop.shl, flop.bias, flop.power,
       flop.resistor, flop.volume, flop.start, flop.indicator_on, flop.indicator} ==
      {spec.don, spec.eon, spec.rev, spec.adc, spec.shl, spec.bias, spec.power, spec.resistor_o,
       spec.volume_o, spec.start, spec.indicator_on, spec.indicator});

  lemma_operand: assert (
      flop.volume_due == (due && due_for == 8'h81) &&
      flop.indicator_due == (due && due_for == 8'hAD) &&
      (!due || due_for == 8'h81 || due_for == 8'hAD || palette_due));

`ifdef GRAY
  lemma_palette: assert (
      flop.palette == spec.palette &&
      {flop.three_frames, flop.steps_code} == spec.gray_mode &&
      flop.palette_due == palette_due &&
      (!palette_due || flop.palette_entry == due_for[2:0]));
`endif

  lemma_after_reset: assert (!spec.in_reset_q ||
      {spec.u_address.column_q, spec.u_address.page_q, spec.adc, spec.u_scan.started_q, spec.step,
       spec.u_scan.edge_seen_q, spec.u_scan.top_q, spec.u_scan.line_age_q} == 0 &&
      flop.step_count == 1);

  lemma_counters: assert (counters_lag ||
      (flop.page == spec.u_address.page_q && flop.column == spec.u_address.column_q &&
       flop.modify_read == spec.u_address.modify_read_q &&
       (!spec.u_address.modify_read_q ||
        flop.remembered == spec.u_address.remembered_q)));

  lemma_in_ram: assert ((!spec.in_ram || (spec.page < 9 && spec.seg < 132)) && (Gray || !spec.low));

  lemma_place: assert (!quiet || index_lags ||
      (flop.page == spec.page && in_range == spec.in_ram &&
       index == (Gray ? {spec.seg, spec.low} : spec.seg) &&
       (held || flop.column_exists == (spec.u_address.column_q < (Gray ? 264 : 132)))));

  lemma_landed: assert (flop.landed == spec.landed_q && (!spec.landed_q ||
      (wrote_q && flop.page == spec.landed_page_q && index == spec.landed_index_q &&
       spec.landed_page_q < 9 &&
       spec.landed_data_q == (spec.landed_page_q == 8 ? written_q[0] : written_q))));
end

// ---- The scan

wire [6:0] icon_row = spec.u_scan.icon_row;
wire [6:0] next_line = flop.next_line;
wire       started = spec.u_scan.started_q;
wire       edge_due = spec.u_scan.edge_due_q;

// The picture is shown, or will be at the M edge. Otherwise a slave may fetch any line.
wire       in_step = spec.master || spec.u_scan.in_step_q || edge_due;

always_comb if (ready) begin
  lemma_sync: assert (
      flop.m == spec.m_o && flop.shown == spec.shown &&
      flop.edge_seen == spec.u_scan.edge_seen_q &&
      flop.edge_due == edge_due &&
      (spec.u_scan.edge_seen_q ? !spec.master : !edge_due && !spec.u_scan.in_step_q) &&
      (started || (!edge_due && !spec.u_scan.in_step_q)) &&
      (!(edge_due || (spec.u_scan.edge_seen_q && !started)) || spec.row == 0));

  lemma_row: assert (held || (spec.row <= icon_row && flop.row ==
      (spec.row == icon_row ? 64 :
       spec.row < icon_row >> 1 ? spec.row : 64 - icon_row + spec.row)));

  lemma_next_line: assert (held || (next_line <= 64 &&
      (!(in_step || spec.row >= icon_row - 7'd1) || next_line == {spec.next_page, spec.next_bit})));

  lemma_step: assert (held || (spec.step < spec.u_scan.ticks &&
      (!(spec.own_oscillator || (Gray && started)) || flop.step_count == spec.step + 4'd1)));

  lemma_line_due: assert (spec.reset || !spec.own_oscillator ||
                          flop.line_due == (spec.tick && spec.u_scan.last_step));

  lemma_cl: assert (!spec.own_oscillator || flop.cl == spec.cl_o);

  lemma_blink: assert (flop.blink_frame < 22 &&
                       spec.blink == 7'd22 * flop.blink_quarter + flop.blink_frame);

  lemma_latched: assert (!started ||
      {flop.line_on, flop.line_eon, flop.line_rev, flop.line_shl} ==
      {spec.u_drive.on_q, spec.u_drive.eon_q, spec.u_drive.rev_q, spec.u_drive.shl_q});
end

`ifdef GRAY
wire [1:0] steps_code = flop.line_steps_code;

logic [3:0] pulses;
always_comb begin
  for (int level = 0; level < 4; level++) begin
    pulses[level] = spec.u_drive.widths_q[4*level+:4] <= spec.steps &&
                    spec.step < spec.u_drive.widths_q[4*level+:4];
  end
end

always_comb if (ready) begin
  lemma_gray_line: assert (flop.phase == spec.u_scan.phase_q &&
                           spec.steps == (steps_code == 3 ? 15 : steps_code == 2 ? 12 : 9));
  lemma_cl_rose: assert (!started || spec.own_oscillator ||
                         flop.line_was_due == spec.u_scan.cl_rose_q);
  lemma_pulses: assert (!started || (flop.widths == spec.u_drive.widths_q &&
                                     flop.pulses == pulses));
  lemma_oscck: assert (!spec.own_oscillator ||
                       flop.oscck == 3'(~(3'b111 << spec.u_scan.oscck_left_q)));
end
`endif

// ---- RAM, and the followed bytes on their way to the holder and the latch

// The RAM's layout. The word at `address` is followed in each bank. On the KS0711 the low byte is
// in the bank after the high one.
wire [5:0] group = seg[7:2];
wire [2:0] high_bank = Gray ? {seg[1:0], 1'b0} : seg[1:0];
wire [2:0] low_bank = Gray ? {seg[1:0], 1'b1} : seg[1:0];
wire [2:0] read_bank = Gray ? index[2:0] : index[1:0];

assign address = page == 8 ? {3'b111, group} : {group, page[2:0]};
assign high = flop.ram[{high_bank, 3'b000}+:8];
assign low = flop.ram[{low_bank, 3'b000}+:8];

// The pixel's high and low bit
localparam int Low = Gray ? 132 : 0;
wire [131:0] high_buffer = flop.buffer[0+:132], low_buffer = flop.buffer[Low+:132];
wire [131:0] high_latch = flop.latch[0+:132], low_latch = flop.latch[Low+:132];
wire [1:0]   buffered = {high_buffer[seg], low_buffer[seg]};
wire [1:0]   latched = {high_latch[seg], low_latch[seg]};

wire [5:0] fetch_group = flop.fetch_group;
wire [5:0] store_group = flop.store_group;
wire       waiting = store_group == fetch_group;  // for the RAM to answer
wire       wanted = next_line[6:3] == page;
wire [1:0] pixel = {high[next_line[2:0]], low[next_line[2:0]]};

wire [7:0] progress = store_group + !waiting;
wire [7:0] read_mask = !in_range ? 8'h00 : flop.page[3] ? 8'h01 : 8'hFF;

always_comb if (ready) begin
  lemma_ram: assert (same_bytes);

  lemma_refill: assert (flop.refill == spec.refill_q &&
      (!spec.refill_q || spec.reset || !fetch_followed_q ||
       (flop.ram_output[{read_bank, 3'b000}+:8] & read_mask) == spec.fetched_q));
  lemma_holder: assert (!holder_followed_q || flop.holder == spec.holder_q);

  lemma_groups: assert (fetch_group <= 33 && (waiting || store_group + 7'd1 == fetch_group) &&
                        (!spec.in_reset_q || fetch_group == 0));

  // The fetch gains a group a clock and an access costs it two, so it is done after 63 clocks.
  lemma_in_time: assert (store_group == 33 ||
      8'd5 * progress + 8'd2 * crowding_q >= 8'd3 * spec.u_scan.line_age_q);
  lemma_in_time_at_first: assert (started || store_group == 33 ||
                                  progress + spec.u_scan.parked_left_q >= 34);

  lemma_same_page: assert (!quiet || store_group == 0 ||
      flop.same_page == (flop.page == next_line[6:3]));
  lemma_fetched: assert (!wanted || waiting || group != store_group ||
      {high, low} ==
      {flop.ram_output[{high_bank, 3'b000}+:8], flop.ram_output[{low_bank, 3'b000}+:8]});
  lemma_buffered: assert (!wanted || group >= store_group || buffered == pixel);
  lemma_pixel: assert (!started || !in_step || !line_followed_q ||
                       latched == spec.g_seg[0].u_column.code_q);
end
