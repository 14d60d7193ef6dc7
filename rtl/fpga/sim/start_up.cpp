// Power-up with a late PLL, a host on the header, and the UART for a PC.
#include <unistd.h>

#include <cstdio>

#include "host.h"

void start_up() {
    for (const Bus bus : {Bus::I8080, Bus::M6800}) {
        Board board;
        auto& pins = board.pins;
        pins.mi_i = bus == Bus::M6800;
        Wires wires{board};
        Host host{wires, {bus}};
        const auto keeps_off = [&](const std::string& when) {
            wires.driven = 0;
            for (int round = 0; round < 20; round++) {
                host.reads_back();
                require(wires.driven == 0, "DB undriven " + when);
                require(pins.shared_o == 0xf || !host.levels.cs2, "CL, M, DISP and OSCCK undriven " + when);
                require(pins.uart_tx_o && !pins.pass_o && !pins.fail_o, "an idle UART and dark LEDs " + when);
            }
        };

        host.set_up(1000);
        host.commands({0xaf});
        keeps_off("before the PLL locks");
        board.lock();
        require(pins.shared_o != 0xf, "a master's pins driven once it has");
        require(host.read(false) == 0x60, "the status of a chip just reset, as the first transfer");
        require(host.reads_back(), "the bytes written read back");

        host.levels.cs2 = false;
        keeps_off("with CS2 low");
        host.levels.cs2 = true;

        pins.listen_i = 1;
        host.wait(200);
        keeps_off("while listening");
        pins.listen_i = 0;

        pins.settled_i = 0;
        host.wait(200);
        keeps_off("after the PLL loses lock");
        board.lock();
        require(host.reads_back(), "the bytes written read back, once it has locked again");

        pins.mi_i ^= 1;
        host.commands({0xe3});
        require(pins.fail_o, "the fail LED lit by the wrong MI");
        pins.mi_i ^= 1;
        require(host.read(false) == 0xff, "no answer until a reset");
        host.pulse_resetb();
        require(!pins.fail_o && host.reads_back(), "all well after a reset");
        if (bus == Bus::M6800) std::printf("%g\n", 1000 / board.period);
    }
}

// Standard input and output are the PC's end of a line at 1,000,000 baud. Time passes only while
// a request waits for its reply. The PC must have passed the board by the end of the input.
void serve_uart() {
    constexpr double kBit = 1000;
    constexpr uint8_t kFlag = 0x7e;
    Board board;
    auto& pins = board.pins;
    board.run(100'000);
    board.lock();
    require(!pins.heartbeat_o, "the heartbeat dark at first");

    bool beat = false, framed = false;
    for (uint8_t byte; read(0, &byte, 1) == 1;) {
        const bool ends_request = framed && byte == kFlag;
        framed = byte != kFlag;
        for (int bit = 0; bit < 10; bit++) {
            pins.uart_rx_i = (0x200 | byte << 1) >> bit & 1;
            // The reply can start in the middle of the last stop bit.
            board.run(ends_request && bit == 9 ? 0 : kBit);
        }
        for (byte = 0; ends_request && byte != kFlag;) {
            for (const double end = board.now + 2e8; pins.uart_tx_o; board.step()) {
                if (board.now > end) require(false, "a reply within 200 ms");
            }
            board.run(kBit / 2);
            for (int bit = 0; bit < 8; bit++) board.run(kBit), byte = byte >> 1 | pins.uart_tx_o << 7;
            board.run(kBit);
            require(pins.uart_tx_o && write(1, &byte, 1) == 1, "a stop bit, and a PC that listens");
            beat |= pins.heartbeat_o;
        }
        if (ends_request) board.run(2 * kBit);
    }
    require(beat && pins.pass_o && !pins.fail_o, "a heartbeat, and the pass LED alone lit");
}
