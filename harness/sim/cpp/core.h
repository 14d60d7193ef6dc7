// What Rust sees of a Verilated core. A model may come from a shared object that another compiler
// built, so only plain data crosses this interface.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace ks07xx {

// These three are the same as in bridge.rs.
struct Outputs {
    uint64_t control;
    std::array<std::array<uint32_t, 5>, 3> seg;
    std::array<std::array<uint32_t, 3>, 3> com;
};
static_assert(sizeof(Outputs) == 104);

struct Hold {
    uint32_t inputs, clocks;
};

struct Variable {
    const char *scope, *name;
    uint8_t* bytes;
    size_t size;
    uint32_t width, depth;
};

class Core {
public:
    virtual ~Core() = default;
    virtual uint32_t advance(uint32_t inputs, uint32_t clocks, const Outputs& reference) = 0;
    virtual uint32_t coast(uint32_t inputs, uint32_t clocks) = 0;
    virtual void play(const Hold* tape, size_t holds) = 0;
    virtual void read_outputs(Outputs& outputs) const = 0;
    virtual void set_every_clock(bool every_clock) = 0;
    virtual uint64_t clocks_evaluated() const = 0;
    // 0 outside a call. Inside one it changes with every clock. Any thread may ask.
    virtual uint64_t pulse() const = 0;
    // Why the design stopped itself, or null.
    virtual const char* stop_reason() const = 0;
    virtual const Variable* variables(size_t& count) const = 0;
    // A variable has been written from outside.
    virtual void wake() = 0;
    // The random state of power-up is gone: assertions and coverage count from here.
    virtual void powered_up() = 0;
    virtual void write_coverage(const char* file) = 0;
};

}  // namespace ks07xx
