// Clocks one chip of the Verilated ks07xx_sim_board. Compiled with MODEL defined.
#include "board.h"
#ifdef KS07XX_COVERAGE
#include <atomic>
#include <cstdlib>
#include <string>

#include "verilated_cov.h"
#endif

namespace ks07xx {
namespace {

class BoardAdapter final : public Board {
public:
    explicit BoardAdapter(uint8_t chip)
        : model_{prepared(context_), "TOP"},
          clk_{chip == 0 ? model_.clk_ks0713_i
               : chip == 1 ? model_.clk_ks0724_i
                           : model_.clk_ks0711_i},
          shift_{16 * chip} {}

    ~BoardAdapter() override {
        Verilated::threadContextp(&context_);
#ifdef KS07XX_COVERAGE
        // The sign-off counts what the board's own tests cover.
        static std::atomic<int> files;
        if (const char* dir = std::getenv("KS07XX_BOARD_COVERAGE")) {
            const std::string file = std::string{dir} + "/" + std::to_string(files++) + ".dat";
            context_.coveragep()->write(file.c_str());
        }
#endif
    }

    void wire(uint32_t header, uint64_t faults) override {
        model_.header_i = header;
        model_.faults_i = faults;
    }

    uint16_t clock(bool uart_rx) override {
        model_.uart_rx_i = uart_rx;
        clk_ = 0;
        model_.eval();
        clk_ = 1;
        model_.eval();
        return model_.outputs_o >> shift_;
    }

private:
    static VerilatedContext* prepared(VerilatedContext& context) {
        context.threads(1);  // or each context starts a thread pool
        Verilated::threadContextp(&context);
        return &context;
    }

    VerilatedContext context_;
    MODEL model_;
    CData& clk_;
    int shift_;
};

}  // namespace

// `chip` is a value of the core's Chip parameter.
KS07XX_FACTORY MAKE_MODEL(uint8_t chip) { return static_cast<Board*>(new BoardAdapter{chip}); }

}  // namespace ks07xx
