// What Rust sees of a Verilated ks07xx_video.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace ks07xx {

// The same as in video_bridge.rs.
struct VideoInputs {
    bool resetb;
    std::array<uint32_t, 5> seg_bit1;
    std::array<uint32_t, 3> com_bit0, com_bit2;
    bool m;
    uint32_t lit, unlit, border;
    bool mirror_x, mirror_y;
    uint8_t first_seg, columns;
};
static_assert(sizeof(VideoInputs) == 68);

class Video {
public:
    virtual ~Video() = default;
    virtual void power_up(uint32_t seed, uint32_t core_ps, uint32_t pixel_ps) = 0;
    virtual size_t run(const VideoInputs& inputs, uint32_t clocks, uint64_t* dots, size_t room) = 0;
};

}  // namespace ks07xx
