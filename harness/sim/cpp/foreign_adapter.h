// Clocks someone else's controller, by the ports of docs/conform.md. Compiled once a model, after
// its names.h. It is a Core, so that the guard watches it; foreign.rs packs its pins.
#include "runtime.h"
#include "state.h"

namespace ks07xx {
namespace MODEL_NAMESPACE {

// With a frame buffer inside, to look for rest may cost more than the clocks that it saves.
constexpr bool MAY_SKIP = MODEL_STATE_IS_WHOLE && sizeof(State) <= 1 << 16;

// It runs thousands of cases, and may $display in each.
const bool limited = (ks07xx_prints_left = 20);

class Adapter final : public CoreBase {
public:
    Adapter() : model_{context_, "TOP"} { find_variables(); }

    // The model's scopes unregister from the thread's context, which may be another core's.
    ~Adapter() override { Verilated::threadContextp(context_); }

    void play(const Hold* tape, size_t holds) override {
        try {
            const Busy busy{*this};
            for (size_t nth = 0; nth < holds && !stopped_; ++nth) hold(tape[nth]);
        } catch (const Stop& stop) {
            note_stop(stop);
        }
    }

    uint32_t coast(uint32_t inputs, uint32_t clocks) override {
        const Hold only{inputs, clocks};
        play(&only, 1);
        return clocks;
    }

    // It has none of the pins that this compares, so no clock matches.
    uint32_t advance(uint32_t, uint32_t, const Outputs&) override { return 0; }

    void read_outputs(Outputs& outputs) const override {
        outputs.control = 0;
#if MODEL_HAS_READS
        outputs.control |= model_.data_out;
#endif
#if MODEL_HAS_WINDOW
        outputs.control |= model_.peek_data << 8 | 1 << 16;
#endif
    }

private:
    // Inputs move as the clock falls. With no clocks, only the logic between the ports settles.
    void hold(const Hold& hold) {
        drive(hold.inputs);
        model_.clk = 0;
        model_.eval();
        for (uint32_t nth = 1; nth <= hold.clocks; ++nth) {
            // A clock that changes nothing is followed by more of the same.
            const bool looks = MAY_SKIP && nth > 1 && nth < hold.clocks && !(nth & (nth - 1));
            if (looks) before_->save(*model_.rootp->vlSymsp);
            if (nth > 1) {
                model_.clk = 0;
                model_.eval();
            }
            model_.clk = 1;
            model_.eval();
            set_evaluated(clocks_evaluated() + 1);
            if (looks && before_->equals(*model_.rootp->vlSymsp)) return;
        }
    }

    void drive(uint32_t inputs) {
        model_.reset = inputs & 1;
        model_.write = inputs >> 1 & 1;
        model_.rs = inputs >> 3 & 1;
        model_.data_in = inputs >> 8 & 0xff;
#if MODEL_HAS_READS
        model_.read = inputs >> 2 & 1;
#endif
#if MODEL_HAS_WINDOW
        model_.peek_page = inputs >> 16 & 0xf;
        model_.peek_column = inputs >> 20 & 0x1ff;
#endif
    }

    MODEL model_;
    const std::unique_ptr<State> before_{MAY_SKIP ? new State : nullptr};
};

}  // namespace MODEL_NAMESPACE

KS07XX_FACTORY MAKE_MODEL(uint8_t) { return static_cast<Core*>(new MODEL_NAMESPACE::Adapter); }

}  // namespace ks07xx
