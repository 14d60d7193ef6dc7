// A host draws, and the picture is taken from the DVI pins as a monitor would take it.
#include <array>
#include <cmath>
#include <cstdio>
#include <vector>

#include "host.h"

namespace {

constexpr int kWidth = 640, kHeight = 480, kLine = 800, kLines = 525;

uint8_t drawn(int page, int column) { return (page * 151 + column * 37 + column / 7) & 0xff; }

// From docs/video.md: 4x4 dots a pixel from (56, 110), with the icon line on top.
uint32_t due(int x, int y) {
    if (x < 56 || x > 583 || y < 110 || y > 369) return 0x303438;
    const int row = ((y - 110) / 4 + 64) % 65;
    return drawn(row / 8, (x - 56) / 4) >> row % 8 & 1 ? 0x182420 : 0xb4c89c;
}

// C1 and C0, or -1 for data
int control(uint16_t symbol) {
    constexpr uint16_t kCodes[] = {0x354, 0x0ab, 0x154, 0x2ab};
    const int at = std::find(kCodes, kCodes + 4, symbol) - kCodes;
    return at < 4 ? at : -1;
}

uint8_t data(uint16_t symbol) {
    const uint8_t word = symbol & 0x200 ? ~symbol : symbol;
    return word ^ word << 1 ^ (symbol & 0x100 ? 0 : 0xfe);
}

// The symbols of blue, green and red in one period of the clock pair
std::array<uint16_t, 3> receive(Board& board) {
    std::array<uint16_t, 4> lanes{};
    for (int bits = 0; bits < 10 || lanes[3] != 0x01f; bits++) {
        if (bits > 1000) require(false, "a clock on the fourth pair");
        while (!board.step()) {}
        if ((board.pins.tmds_po ^ board.pins.tmds_no) != 0xf) require(false, "opposite levels in each pair");
        for (int lane = 0; lane < 4; lane++) {
            lanes[lane] = lanes[lane] >> 1 | (board.pins.tmds_po >> lane & 1) << 9;
        }
    }
    return {lanes[0], lanes[1], lanes[2]};
}

// Checks each clock of a frame against VESA's raster, from the one after VSYNC's first.
// Gives how many dots are not as drawn.
int wrong_dots(Board& board) {
    int wrong = 0;
    for (int clock = 1; clock <= kLine * kLines; clock++) {
        const int column = clock % kLine, line = clock / kLine % kLines;
        const int x = column - 144, y = line - 35;
        const auto [blue, green, red] = receive(board);
        const bool visible = 0 <= x && x < kWidth && 0 <= y && y < kHeight;
        const int syncs = visible ? -1 : (line >= 2) << 1 | (column >= 96);
        if (control(blue) != syncs || control(green) != -visible || control(red) != -visible) {
            require(false, "VESA's raster at clock " + std::to_string(column) + " of line " + std::to_string(line));
        }
        wrong += visible && uint32_t(data(red) << 16 | data(green) << 8 | data(blue)) != due(x, y);
    }
    return wrong;
}

}  // namespace

void picture() {
    for (const bool video_first : {false, true}) {
        Board board;
        require(board.has_video(), "a board with video");
        board.pins.mi_i = 0;
        board.start_serial_clock();
        (video_first ? board.pins.serial_settled_i : board.pins.settled_i) = 1;
        board.run(100'000);
        board.pins.serial_settled_i = 1;
        board.lock();

        Wires wires{board};
        Host host{wires, {}};
        host.set_up(1000);
        for (uint8_t page = 0; page < 9; page++) {
            host.commands({uint8_t(0xb0 | page), 0x10, 0x00});
            for (int column = 0; column < 132; column++) host.write(true, drawn(page, column));
        }
        host.commands({0xaf});

        for (int clock = 0, last = 0, now = 0; !(last >= 2 && now == 0); clock++) {
            if (clock > 2 * kLine * kLines) require(false, "a VSYNC");
            last = now, now = control(receive(board)[0]);
        }
        // A change takes about 80 ms at most.
        const double start = board.now;
        int frames = 1;
        for (; wrong_dots(board) != 0; frames++) require(frames < 6, "the picture that was drawn");
        const double hz = frames * 1e9 / (board.now - start);
        require(std::abs(hz / 59.94 - 1) < 0.005, "59.94 frames a second, within 0.5%");
        if (video_first) std::printf("%d\t%.2f\n", kWidth * kHeight, hz);
    }
}
