// One ks07xx_osc for each rate, set up as a user would. The first leaves out what has its default.

module dividers (clk_i, enable_i, duty_i, tick_o);
  `include "rates.svh"

  input  logic             clk_i, enable_i;
  input  logic [1:0]       duty_i;
  output logic [Rates-1:0] tick_o;

  `define PORTS .clk_i, .enable_i, .duty_i, .tick_o(tick_o[rate])

  for (genvar rate = 0; rate < Rates; rate++) begin : g_rate
    localparam int ClockHz = 1000 * Kilohertz[32*rate+:32];

    case (rate == 0 ? `CHIP : -1)
      0: begin : g
        ks07xx_osc u_osc (`PORTS);
      end
      1, 2: begin : g
        ks07xx_osc #(.Chip(`NAMED_CHIP)) u_osc (`PORTS);
      end
      default: begin : g
        ks07xx_osc #(.Chip(`NAMED_CHIP), .ClockHz(ClockHz)) u_osc (`PORTS);
      end
    endcase
  end
endmodule
