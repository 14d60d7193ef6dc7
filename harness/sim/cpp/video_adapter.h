// Runs the two clocks of one Verilated ks07xx_video. Compiled once a model, after its names.h.
#include "runtime.h"
#include "video.h"

namespace ks07xx {
namespace {

class VideoAdapter final : public Video {
public:
    ~VideoAdapter() override { Verilated::threadContextp(&context_); }

    void power_up(uint32_t seed, uint32_t core_ps, uint32_t pixel_ps) override {
        context_.threads(1);  // or each context starts a thread pool
        Verilated::threadContextp(&context_);
        context_.randReset(2);
        context_.randSeed(seed % INT32_MAX + 1);
        model_.emplace(&context_, "TOP");
        core_ps_ = core_ps;
        pixel_ps_ = pixel_ps;
        pixel_edge_ps_ = seed % pixel_ps;
    }

    size_t run(const VideoInputs& inputs, uint32_t clocks, uint64_t* dots, size_t room) override {
        MODEL& model = *model_;
        drive(inputs);
        const uint64_t end_ps = core_edge_ps_ + clocks * core_ps_;
        size_t count = 0;
        for (uint64_t now; (now = std::min(core_edge_ps_, pixel_edge_ps_)) < end_ps;) {
            model.clk_i = model.pixel_clk_i = 0;
            model.eval();
            model.clk_i = core_edge_ps_ == now;
            model.pixel_clk_i = pixel_edge_ps_ == now;
            model.eval();
            if (model.clk_i) core_edge_ps_ += core_ps_;
            if (model.pixel_clk_i) {
                pixel_edge_ps_ += pixel_ps_;
                if (count == room) std::abort();
                dots[count++] = dot();
            }
        }
        return count;
    }

private:
    void drive(const VideoInputs& inputs) {
        MODEL& model = *model_;
        std::copy(inputs.seg_bit1.begin(), inputs.seg_bit1.end(), model.seg_bit1_i.data());
        std::copy(inputs.com_bit0.begin(), inputs.com_bit0.end(), model.com_bit0_i.data());
        std::copy(inputs.com_bit2.begin(), inputs.com_bit2.end(), model.com_bit2_i.data());
        model.m_i = inputs.m;
        model.resetb_i = inputs.resetb;
        model.lit_i = inputs.lit & 0xffffff;
        model.unlit_i = inputs.unlit & 0xffffff;
        model.border_i = inputs.border & 0xffffff;
        model.mirror_x_i = inputs.mirror_x;
        model.mirror_y_i = inputs.mirror_y;
        model.first_seg_i = inputs.first_seg;
        model.columns_i = inputs.columns;
    }

    // As video.rs unpacks it
    uint64_t dot() const {
        const MODEL& model = *model_;
        const uint32_t parallel = model.rgb_o | model.de_o << 24 | model.hsync_o << 25
                                  | model.vsync_o << 26;
        const uint64_t dvi = model.tmds0_o | model.tmds1_o << 10 | model.tmds2_o << 20;
        return parallel | dvi << 32;
    }

    VerilatedContext context_;
    std::optional<MODEL> model_;
    uint64_t core_ps_ = 0, pixel_ps_ = 0, core_edge_ps_ = 0, pixel_edge_ps_ = 0;
};

}  // namespace

KS07XX_FACTORY MAKE_MODEL(uint8_t) { return static_cast<Video*>(new VideoAdapter); }

}  // namespace ks07xx
