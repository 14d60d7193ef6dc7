// How the core's flip-flops correspond to the model's state. Each lemma is proven along with the
// claims, so a wrong one can fail a proof but never pass it. They name only flip-flops of the core,
// so its logic may be rewritten freely.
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
      core.u_inputs.g_filtered.u_filter_controls.clean_q ==
      {resetb[2], spec.u_pins.mi_q[2], spec.u_pins.straps2_q, spec.u_pins.cl_q[2],
       spec.u_pins.m_q[2], spec.u_pins.disp_q[2], spec.u_pins.oscck_q[2]} &&
      core.u_inputs.g_filtered.u_filter_serial.clean_q ==
      {spec.u_pins.serial_q[2], spec.u_pins.sid_q[2], spec.u_pins.sclk_q[2],
       spec.u_pins.serial_rs_q[2]} &&
      {core.u_inputs.g_filtered.control_q, core.u_inputs.g_filtered.db_q} ==
      {spec.u_pins.active_q[2], spec.u_pins.rw_q[2], spec.u_pins.rs_q[2], spec.u_pins.db2_q});
  front_read: assert (core.u_inputs.g_filtered.control_q[0] == spec.reading_rs);
`endif
`ifndef FILTER
  front_read: assert (core.u_inputs.u_sync_rs.sync_q == spec.reading_rs);
`endif
  front_drive: assert (core.u_readback.drive_q == spec.db_oe);

  front_reset: assert (
      core.rst_q == spec.reset && core.deaf_q == spec.u_pins.deaf &&
      {core.u_readback.busy_q, spec.in_reset_q, spec.u_address.was_reset_q} == {3{!resetb[4]}});
  front_reset_is_long: assert (!(resetb[3] && !resetb[4]) || resetb[8:5] == 0);

  front_straps: assert (
      {core.u_straps.master_q, core.u_straps.own_clock_q, core.u_straps.duty_q} ==
      {spec.master, spec.own_oscillator, spec.duty});
  front_straps_are_steady: assert (straps == straps_q || resetb[3:2] == 0);

  front_serial: assert (
      core.u_bus.bit_count_q == (spec.u_pins.deaf || !spec.u_pins.serial_q[3] ? 3'd0 :
                                 bits + spec.u_pins.shifts) &&
      ((spec.u_pins.shifts ? core.u_bus.byte_q[7:1] : core.u_bus.byte_q[6:0]) & shifted) ==
      (spec.u_pins.shift_q & shifted));

  front_transfers: assert (
      {core.u_bus.instruction_q, core.u_bus.data_write_q, core.u_bus.data_read_q} ==
      {spec.command, spec.data_write, spec.data_read});
  front_byte: assert ((!spec.write || core.u_bus.byte_q == spec.written) &&
                      (!wrote_q || core.u_bus.byte_q == written_q));
  front_pause: assert (!transfer || (transfers_q == 0 && spec.write != spec.read));
  front_sparse: assert (crowding_q <= 8);

  front_master: assert (core.u_timing.m_pin_q[1] == spec.outer_m &&
                        core.disp_q[1] == spec.outer_disp);
  front_outer_clock: assert (spec.reset || spec.own_oscillator ||
      (core.u_timing.line_due_q == spec.cl_rise &&
       (!Gray || core.u_timing.tick_q == spec.oscck_rise)));
  front_own_clock: assert (spec.reset || !spec.own_oscillator ||
                           core.u_timing.tick_q == spec.tick);
`ifdef GRAY
  front_first_step: assert (spec.reset || !spec.own_oscillator ||
                            !(core.u_timing.line_was_due_q && spec.tick));
`endif
  front_power: assert (
      {core.u_power.circuits_q, core.u_power.oscillator_q} ==
      {spec.master && !(!core.u_decoder.display_on_q && core.u_decoder.entire_on_q) ?
           core.u_decoder.power_q : 3'b000,
       spec.own_oscillator && !(Chip == 1 && spec.in_reset_q) &&
           !(!core.u_decoder.display_on_q && core.u_decoder.entire_on_q &&
             !core.u_decoder.indicator_on_q)});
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

wire [8:0] index = core.u_address.index_q;
wire       in_range = core.u_address.column_exists_q && core.u_address.page_exists_q;

always_comb if (ready) begin
  lemma_registers: assert (
      {core.u_decoder.display_on_q, core.u_decoder.entire_on_q, core.u_decoder.reverse_q,
       core.u_decoder.adc_q, core.u_decoder.shl_q, core.u_decoder.bias_q, core.u_decoder.power_q,
       core.u_decoder.resistor_q, core.u_decoder.volume_q, core.u_decoder.start_line_q,
       core.u_decoder.indicator_on_q, core.u_decoder.indicator_mode_q} ==
      {spec.don, spec.eon, spec.rev, spec.adc, spec.shl, spec.bias, spec.power, spec.resistor_o,
       spec.volume_o, spec.start, spec.indicator_on, spec.indicator});

  lemma_operand: assert (
      core.u_decoder.volume_pending_q == (due && due_for == 8'h81) &&
      core.u_decoder.indicator_pending_q == (due && due_for == 8'hAD) &&
      (!due || due_for == 8'h81 || due_for == 8'hAD || palette_due));

`ifdef GRAY
  lemma_palette: assert (
      core.g_gray.u_gray.palette_q == spec.palette &&
      {core.g_gray.u_gray.three_frames_q, core.g_gray.u_gray.steps_code_q} == spec.gray_mode &&
      core.g_gray.u_gray.pending_q == palette_due &&
      (!palette_due || core.g_gray.u_gray.entry_q == due_for[2:0]));
`endif

  lemma_after_reset: assert (!spec.in_reset_q ||
      {spec.u_address.column_q, spec.u_address.page_q, spec.adc, spec.u_scan.started_q, spec.step,
       spec.u_scan.edge_seen_q, spec.u_scan.top_q, spec.u_scan.line_age_q} == 0 &&
      core.u_timing.count_q == 1);

  lemma_counters: assert (counters_lag ||
      (core.u_address.page_q == spec.u_address.page_q &&
       core.u_address.column_q == spec.u_address.column_q &&
       core.u_address.modify_read_q == spec.u_address.modify_read_q &&
       (!spec.u_address.modify_read_q ||
        core.u_address.saved_column_q == spec.u_address.remembered_q)));

  lemma_in_ram: assert ((!spec.in_ram || (spec.page < 9 && spec.seg < 132)) && (Gray || !spec.low));

  lemma_place: assert (!quiet || index_lags ||
      (core.u_address.page_q == spec.page && in_range == spec.in_ram &&
       index == (Gray ? {spec.seg, spec.low} : spec.seg) &&
       (held || core.u_address.column_exists_q == (spec.u_address.column_q < (Gray ? 264 : 132)))));

  lemma_landed: assert (core.u_ddram.written_q == spec.landed_q && (!spec.landed_q ||
      (wrote_q && core.u_address.page_q == spec.landed_page_q && index == spec.landed_index_q &&
       spec.landed_page_q < 9 &&
       spec.landed_data_q == (spec.landed_page_q == 8 ? written_q[0] : written_q))));
end

// ---- The scan

wire [6:0] icon_row = spec.u_scan.icon_row;
wire [6:0] next_line = core.u_line_counter.next_line_q;
wire       started = spec.u_scan.started_q;
wire       edge_due = spec.u_scan.edge_due_q;

// The picture is shown, or will be at the M edge. Otherwise a slave may fetch any line.
wire       in_step = spec.master || spec.u_scan.in_step_q || edge_due;

always_comb if (ready) begin
  lemma_sync: assert (
      core.u_timing.m_q == spec.m_o && core.u_line_counter.scanning_q == spec.shown &&
      core.u_line_counter.m_seen_q == spec.u_scan.edge_seen_q &&
      core.u_line_counter.m_due_q == edge_due &&
      (spec.u_scan.edge_seen_q ? !spec.master : !edge_due && !spec.u_scan.in_step_q) &&
      (started || (!edge_due && !spec.u_scan.in_step_q)) &&
      (!(edge_due || (spec.u_scan.edge_seen_q && !started)) || spec.row == 0));

  lemma_row: assert (held || (spec.row <= icon_row && core.u_line_counter.row_q ==
      (spec.row == icon_row ? 64 :
       spec.row < icon_row >> 1 ? spec.row : 64 - icon_row + spec.row)));

  lemma_next_line: assert (held || (next_line <= 64 &&
      (!(in_step || spec.row >= icon_row - 7'd1) || next_line == {spec.next_page, spec.next_bit})));

  lemma_step: assert (held || (spec.step < spec.u_scan.ticks &&
      (!(spec.own_oscillator || (Gray && started)) || core.u_timing.count_q == spec.step + 4'd1)));

  lemma_line_due: assert (spec.reset || !spec.own_oscillator ||
                          core.u_timing.line_due_q == (spec.tick && spec.u_scan.last_step));

  lemma_cl: assert (!spec.own_oscillator || core.u_timing.cl_q == spec.cl_o);

  lemma_blink: assert (core.u_indicator.frame_q < 22 &&
                       spec.blink == 7'd22 * core.u_indicator.quarter_q + core.u_indicator.frame_q);

  lemma_latched: assert (!started ||
      {core.u_levels.display_on_q, core.u_levels.entire_on_q, core.u_levels.reverse_q,
       core.u_line_counter.shl_q} ==
      {spec.u_drive.on_q, spec.u_drive.eon_q, spec.u_drive.rev_q, spec.u_drive.shl_q});
end

`ifdef GRAY
wire [1:0] steps_code = core.g_gray.u_gray.line_steps_code_q;

logic [3:0] pulses;
always_comb begin
  for (int level = 0; level < 4; level++) begin
    pulses[level] = spec.u_drive.widths_q[4*level+:4] <= spec.steps &&
                    spec.step < spec.u_drive.widths_q[4*level+:4];
  end
end

always_comb if (ready) begin
  lemma_gray_line: assert (core.g_gray.u_gray.frame_q == spec.u_scan.phase_q &&
                           spec.steps == (steps_code == 3 ? 15 : steps_code == 2 ? 12 : 9));
  lemma_cl_rose: assert (!started || spec.own_oscillator ||
                         core.u_timing.line_was_due_q == spec.u_scan.cl_rose_q);
  lemma_pulses: assert (!started || (core.g_gray.u_gray.widths_q == spec.u_drive.widths_q &&
                                     core.g_gray.u_gray.pulse_q == pulses));
  lemma_oscck: assert (!spec.own_oscillator ||
                       core.u_timing.oscck_q == 3'(~(3'b111 << spec.u_scan.oscck_left_q)));
end
`endif

// ---- RAM, and the followed bytes on their way to the holder and the latch

// A byte of each bank is followed, all at one address. On the KS0711 the low byte is in the bank
// after the high one.
wire [5:0] group = seg[7:2];
wire [8:0] address = page == 8 ? {3'b111, group} : {group, page[2:0]};
wire [7:0] used = page == 8 ? 8'h01 : 8'hFF;

wire [71:0] addresses;
wire [63:0] words, outputs;

assign addresses[35:0] = {
    core.u_ddram.g_bank[3].u_bank.mem_q.address_q, core.u_ddram.g_bank[2].u_bank.mem_q.address_q,
    core.u_ddram.g_bank[1].u_bank.mem_q.address_q, core.u_ddram.g_bank[0].u_bank.mem_q.address_q};
assign words[31:0] = {
    core.u_ddram.g_bank[3].u_bank.mem_q.word_q, core.u_ddram.g_bank[2].u_bank.mem_q.word_q,
    core.u_ddram.g_bank[1].u_bank.mem_q.word_q, core.u_ddram.g_bank[0].u_bank.mem_q.word_q};
assign outputs[31:0] = {
    core.u_ddram.g_bank[3].u_bank.data_q, core.u_ddram.g_bank[2].u_bank.data_q,
    core.u_ddram.g_bank[1].u_bank.data_q, core.u_ddram.g_bank[0].u_bank.data_q};

wire [1:0] buffered, latched;  // the pixel's high and low bit
assign buffered[1] = core.u_line_latch.g_plane[0].buffer_q[seg];
assign latched[1] = core.u_line_latch.g_plane[0].latch_q[seg];

`ifdef GRAY
assign addresses[71:36] = {
    core.u_ddram.g_bank[7].u_bank.mem_q.address_q, core.u_ddram.g_bank[6].u_bank.mem_q.address_q,
    core.u_ddram.g_bank[5].u_bank.mem_q.address_q, core.u_ddram.g_bank[4].u_bank.mem_q.address_q};
assign words[63:32] = {
    core.u_ddram.g_bank[7].u_bank.mem_q.word_q, core.u_ddram.g_bank[6].u_bank.mem_q.word_q,
    core.u_ddram.g_bank[5].u_bank.mem_q.word_q, core.u_ddram.g_bank[4].u_bank.mem_q.word_q};
assign outputs[63:32] = {
    core.u_ddram.g_bank[7].u_bank.data_q, core.u_ddram.g_bank[6].u_bank.data_q,
    core.u_ddram.g_bank[5].u_bank.data_q, core.u_ddram.g_bank[4].u_bank.data_q};
assign buffered[0] = core.u_line_latch.g_plane[1].buffer_q[seg];
assign latched[0] = core.u_line_latch.g_plane[1].latch_q[seg];
`endif
`ifndef GRAY
assign {addresses[71:36], words[63:32], outputs[63:32]} = {addresses[35:0], 64'b0};
assign {buffered[0], latched[0]} = {buffered[1], latched[1]};
`endif

wire [2:0] high_bank = Gray ? {seg[1:0], 1'b0} : seg[1:0];
wire [2:0] low_bank = Gray ? {seg[1:0], 1'b1} : seg[1:0];
wire [2:0] read_bank = Gray ? index[2:0] : index[1:0];

wire [7:0] high = words[{high_bank, 3'b000}+:8];
wire [7:0] low = words[{low_bank, 3'b000}+:8];
wire [7:0] spec_high = spec.g_seg[0].u_column.high_q[{page, 3'b000}+:8];
wire [7:0] spec_low = Gray ? spec.g_seg[0].u_column.low_q[{page, 3'b000}+:8] : spec_high;
wire       same_bytes = (({high, low} ^ {spec_high, spec_low}) & {used, used}) == 0;

// RAM-7 leaves the first content open, so the model's is whatever the core's is.
logic ready_q = 0;
always_ff @(posedge clk_i) ready_q <= ready;

always_comb begin
  follow_an_address: assume (addresses == {8{address}});
  follow_its_content: assume (!(ready && !ready_q) || same_bytes);
end

wire [5:0] fetch_group = core.u_line_latch.fetch_group_q;
wire [5:0] store_group = core.u_line_latch.store_group_q;
wire       waiting = store_group == fetch_group;  // for the RAM to answer
wire       wanted = next_line[6:3] == page;
wire [1:0] pixel = {high[next_line[2:0]], low[next_line[2:0]]};

wire [7:0] progress = store_group + !waiting;
wire [7:0] read_mask = !in_range ? 8'h00 : core.u_address.page_q[3] ? 8'h01 : 8'hFF;

always_comb if (ready) begin
  lemma_ram: assert (same_bytes);

  lemma_refill: assert (core.u_readback.load_q == spec.refill_q &&
      (!spec.refill_q || spec.reset || !fetch_followed_q ||
       (outputs[{read_bank, 3'b000}+:8] & read_mask) == spec.fetched_q));
  lemma_holder: assert (!holder_followed_q || core.u_readback.holder_q == spec.holder_q);

  lemma_groups: assert (fetch_group <= 33 && (waiting || store_group + 7'd1 == fetch_group) &&
                        (!spec.in_reset_q || fetch_group == 0));

  // The fetch gains a group a clock and an access costs it two, so it is done after 63 clocks.
  lemma_in_time: assert (store_group == 33 ||
      8'd5 * progress + 8'd2 * crowding_q >= 8'd3 * spec.u_scan.line_age_q);
  lemma_in_time_at_first: assert (started || store_group == 33 ||
                                  progress + spec.u_scan.parked_left_q >= 34);

  lemma_same_page: assert (!quiet || store_group == 0 ||
      core.u_line_latch.same_page_q == (core.u_address.page_q == next_line[6:3]));
  lemma_fetched: assert (!wanted || waiting || group != store_group ||
      {outputs[{high_bank, 3'b000}+:8], outputs[{low_bank, 3'b000}+:8]} == {high, low});
  lemma_buffered: assert (!wanted || group >= store_group || buffered == pixel);
  lemma_pixel: assert (!started || !in_step || !line_followed_q ||
                       latched == spec.g_seg[0].u_column.code_q);
end
