// Verilator's runtime, with our own ends for a design that stops, and the body of CoreBase.
#define VL_USER_FATAL
#define VL_USER_FINISH
#define VL_USER_STOP
#include "runtime.h"

#include <cstdarg>
#include <cstdio>
#include <utility>

#include "verilated.cpp"
#include "verilated_syms.h"
#include "verilated_threads.cpp"
#ifdef KS07XX_COVERAGE
#include "verilated_cov.cpp"
#endif

namespace {

// What $fatal or $error has just printed; the stop follows at once.
thread_local std::string last_words;

[[noreturn]] void stop(const char* file, int line, const char* what) {
    std::string reason = std::exchange(last_words, {});
    if (reason.empty()) reason = std::string{file ? file : ""} + ":" + std::to_string(line) + ": " + what;
    throw ks07xx::Stop{reason};
}

}  // namespace

int ks07xx_prints_left = -1;

int ks07xx_print(const char* format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    const int length = std::vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char* mark : {"%Error: ", "%Fatal: "}) {
        if (const char* words = std::strstr(text, mark)) {
            words += std::strlen(mark);
            last_words.assign(words, std::strcspn(words, "\n"));
            return length;
        }
    }
    if (ks07xx_prints_left != 0) std::fputs(text, stderr);
    if (ks07xx_prints_left > 0 && --ks07xx_prints_left == 0) {
        std::fputs("note: the rest of what the design prints is left out\n", stderr);
    }
    return length;
}

void vl_fatal(const char* file, int line, const char*, const char* what) { stop(file, line, what); }
void vl_finish(const char* file, int line, const char*) { stop(file, line, "$finish"); }
void vl_stop(const char* file, int line, const char*) { stop(file, line, "$stop"); }

namespace ks07xx {
namespace {

// Newer Verilators have entBits() in place of packed().
template <class Var>
auto width_of(const Var& var, int) -> decltype(var.entBits()) {
    return var.entBits();
}
template <class Var>
int width_of(const Var& var, long) {
    return var.packed().elements();
}

bool holds_bits(const VerilatedVar& var) {
    return !var.isParam() && var.vltype() >= VLVT_UINT8 && var.vltype() <= VLVT_WDATA;
}

}  // namespace

CoreBase::CoreBase() : context_{new VerilatedContext} {
    context_->threads(1);  // or each context starts a thread pool
    context_->assertOn(false);
    Verilated::threadContextp(context_);
}

CoreBase::~CoreBase() { delete context_; }

void CoreBase::find_variables() {
    for (const auto& [scope_name, scope] : *context_->scopeNameMap()) {
        if (!scope->varsp()) continue;
        for (const auto& [name, var] : *scope->varsp()) {
            if (!holds_bits(var)) continue;
            variables_.push_back({scope_name, name, static_cast<uint8_t*>(var.datap()),
                                  var.totalSize(), static_cast<uint32_t>(width_of(var, 0)),
                                  static_cast<uint32_t>(var.totalSize() / var.entSize())});
        }
    }
}

const Variable* CoreBase::variables(size_t& count) const {
    count = variables_.size();
    return variables_.data();
}

void CoreBase::set_every_clock(bool every_clock) {
    every_clock_ = every_clock;
    wake();
}

void CoreBase::wake() { at_rest_ = false; }

uint64_t CoreBase::pulse() const {
    return busy_.load(std::memory_order_relaxed) ? clocks_evaluated() + 1 : 0;
}

void CoreBase::note_stop(const Stop& stop) {
    stopped_ = true;
    stop_reason_ = stop.what();
}

const char* CoreBase::stop_reason() const { return stopped_ ? stop_reason_.c_str() : nullptr; }

void CoreBase::powered_up() {
    context_->assertOn(true);
    wake();
#ifdef KS07XX_COVERAGE
    context_->coveragep()->zero();
#endif
}

void CoreBase::write_coverage([[maybe_unused]] const char* file) {
#ifdef KS07XX_COVERAGE
    context_->coveragep()->write(file);
#endif
}

}  // namespace ks07xx
