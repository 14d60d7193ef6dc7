// What Rust sees of the Verilated bring-up board.
#pragma once

#include <cstdint>

namespace ks07xx {

class Board {
public:
    virtual ~Board() = default;
    virtual void wire(uint32_t header, uint64_t faults) = 0;
    virtual uint16_t clock(bool uart_rx) = 0;
};

}  // namespace ks07xx
