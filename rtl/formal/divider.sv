// ks07xx_osc "divides the system clock to the chip's typical oscillator rate" (docs/core.md). Its
// tick is "high for one clock in each oscillator period", and sleep stops it (PWR-2).
//
// Nothing is assumed of the inputs or of the state at power-up. The documents do not say what
// becomes of a period in which the duty or the enable changes, so any sensible answer will do.

module divider (
  input logic       clk_i, enable_i,
  input logic [1:0] duty_i
);
  `include "probes.svh"
  `include "rates.svh"

  // "Typical oscillator" in docs/spec.md. DUTY1,0 = 01 is 1/49.
  localparam int UsualHz = `CHIP == 0 ? 22_000 : `CHIP == 1 ? 43_600 : 82_500;
  localparam int FastHz = `CHIP == 0 ? 25_000 : UsualHz;

  wire ready = 1;
  wire fast = duty_i == 2'b01;

  core core (.clk_i, .enable_i, .duty_i);

  logic enabled_q = 1;
  always_ff @(posedge clk_i) enabled_q <= enable_i;

  wire [Rates-1:0] early, late, may_be_early, may_be_late;

  for (genvar rate = 0; rate < Rates; rate++) begin : g_rate
    // The nearest whole numbers of clocks
    localparam int ClockHz = 1000 * Kilohertz[32*rate+:32];
    localparam logic [15:0] Usual = (2 * ClockHz / UsualHz + 1) / 2;
    localparam logic [15:0] Fast = (2 * ClockHz / FastHz + 1) / 2;

    // Since the last tick: the clocks, the latest run of enabled ones, and the duties.
    logic [15:0] clocks_q, enabled_clocks_q = 0;
    logic        ticked_q = 0, was_usual_q, was_fast_q;

    wire tick = core.tick_o[rate];

    always_ff @(posedge clk_i) begin
      ticked_q <= ticked_q || tick;
      clocks_q <= tick ? 16'd1 : clocks_q + {15'b0, !clocks_q[15]};
      enabled_clocks_q <= !enable_i ? 16'd0 : tick ? 16'd1 : enabled_clocks_q + 16'd1;
      was_usual_q <= !fast || (was_usual_q && !tick);
      was_fast_q <= fast || (was_fast_q && !tick);
    end

    wire [15:0] shortest = was_fast_q ? Fast : Usual;
    wire [15:0] longest = !ticked_q ? 2 * Usual : was_usual_q ? Usual : Fast;

    assign early[rate] = tick && ticked_q && clocks_q < shortest;
    assign late[rate] = !tick && enabled_clocks_q >= longest;

    // For the lemmas: the enabled clocks that the divider has yet to count.
    wire [17:0] left = tick ? 18'd0 : flop.divider_count[16*rate+:16] + 18'd1;
    assign may_be_early[rate] = ticked_q && clocks_q + left < shortest;
    assign may_be_late[rate] = enabled_clocks_q + left > longest;
  end

  always_comb begin
    lemma_enough_left: assert (may_be_early == 0);
    lemma_little_left: assert (may_be_late == 0);

    // SCAN-1: the divider's ticks are never closer than the oscillator's period
    divider_not_early: assert (early == 0);

    // SCAN-1: while enabled it ticks within a period, and within two of power-up
    divider_not_late: assert (late == 0);

    // PWR-2: it ticks only after a clock in which it was enabled
    divider_stops: assert (enabled_q || core.tick_o == 0);
  end
endmodule
