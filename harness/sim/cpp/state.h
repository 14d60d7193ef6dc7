// A copy of every variable of a Verilated model. Compiled once a model, after its names.h.
//
// It knows nothing of the design: MODEL_INSTANCES lists the objects in which Verilator keeps the
// variables, and each is taken whole, as bytes.
#include <cstring>

namespace ks07xx {
namespace MODEL_NAMESPACE {

class State {
public:
    void save(const MODEL_SYMS& model) {
#define INSTANCE(name) std::memcpy(name, static_cast<const void*>(&model.name), sizeof name);
        MODEL_INSTANCES
#undef INSTANCE
    }

    bool equals(const MODEL_SYMS& model) const {
#define INSTANCE(name) \
    if (std::memcmp(name, static_cast<const void*>(&model.name), sizeof name)) return false;
        MODEL_INSTANCES
#undef INSTANCE
        return true;
    }

private:
#define INSTANCE(name) alignas(64) unsigned char name[sizeof(MODEL_SYMS::name)];
    MODEL_INSTANCES
#undef INSTANCE
};

}  // namespace MODEL_NAMESPACE
}  // namespace ks07xx
