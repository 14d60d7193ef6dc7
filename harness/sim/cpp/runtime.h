// The part of a core that is the same for every model. Each model's C++ begins with this file.
#pragma once

// A design's $display must not get into a command's results.
#define VL_PRINTF ks07xx_print
int ks07xx_print(const char* format, ...);
// How many more are shown; negative for all.
extern int ks07xx_prints_left;

#include <algorithm>
#include <atomic>
#include <cstring>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "compare.h"
#include "core.h"
#include "verilated.h"
#include "verilated_dpi.h"

#define KS07XX_FACTORY extern "C" __attribute__((visibility("default"))) void*

namespace ks07xx {

// Thrown by $fatal, $stop, $finish, a failed assertion, and logic that never settles.
struct Stop : std::runtime_error {
    using std::runtime_error::runtime_error;
};

class CoreBase : public Core {
public:
    ~CoreBase() override;
    void set_every_clock(bool every_clock) final;
    uint64_t clocks_evaluated() const final { return evaluated_.load(std::memory_order_relaxed); }
    uint64_t pulse() const final;
    const char* stop_reason() const final;
    const Variable* variables(size_t& count) const final;
    void wake() final;
    void powered_up() final;
    void write_coverage(const char* file) final;

protected:
    CoreBase();
    void find_variables();
    void note_stop(const Stop& stop);

    // Only this thread writes it, so no locked instruction is needed.
    void set_evaluated(uint64_t clocks) { evaluated_.store(clocks, std::memory_order_relaxed); }

    class Busy {
    public:
        explicit Busy(CoreBase& core) : busy_{core.busy_} { set(true); }
        ~Busy() { set(false); }

    private:
        void set(bool busy) { busy_.store(busy, std::memory_order_relaxed); }
        std::atomic<bool>& busy_;
    };

    // Each model has a context of its own, so that threads share nothing.
    VerilatedContext* const context_;
    bool every_clock_ = false;
    // Whether another clock, on the inputs as they stand, is known to change nothing.
    bool at_rest_ = false;
    bool stopped_ = false;

private:
    std::atomic<bool> busy_{false};
    std::atomic<uint64_t> evaluated_{0};
    std::string stop_reason_;
    std::vector<Variable> variables_;
};

}  // namespace ks07xx
