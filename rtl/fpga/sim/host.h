// A microcontroller, and what lies between it and the header.
#pragma once

#include <initializer_list>

#include "board.h"

// The board's pull-ups make an open pin a high one.
struct Levels {
    bool resetb = true, cs1b = true, cs2 = true, rs = true, e_rd = true, rw_wr = true;
    bool drives_db = false;
    uint8_t db = 0xff;

    void put_controls(Vbench& pins) const {
        pins.resetb_i = resetb, pins.cs1b_i = cs1b, pins.cs2_i = cs2;
        pins.rs_i = rs, pins.e_rd_i = e_rd, pins.rw_wr_i = rw_wr;
    }
};

class Wiring {
public:
    virtual ~Wiring() = default;
    virtual void hold(const Levels& host, double ns) = 0;
    virtual uint8_t db() const = 0;  // at the host
};

// Plain wires.
class Wires final : public Wiring {
public:
    double driven = 0;  // how long the board drove DB
    double fought = 0;  // and how long both did, whatever their levels

    explicit Wires(Board& board) : board_{board} {}

    void hold(const Levels& host, double ns) override {
        host.put_controls(board_.pins);
        board_.pins.db_i = host.drives_db ? host.db : 0xff;
        for (const double end = board_.now + ns; board_.now < end;) {
            const double from = board_.now;
            const bool drives = board_.pins.db_oe_o;
            board_.step(end);
            if (drives) driven += board_.now - from;
            if (drives && host.drives_db) fought += board_.now - from;
        }
    }

    uint8_t db() const override { return board_.pins.db_o; }

private:
    Board& board_;
};

enum class Bus { I8080, M6800, Serial };

// When CS1B falls: after RS, RW and DB are set; before that; inside the strobe; or it is tied low.
enum class Select { Late, Early, Inside, Tied };

enum class Pin { Wired, High, Low };

struct Habits {
    Bus bus = Bus::I8080;
    Pin e_rd = Pin::Wired, rw_wr = Pin::Wired, resetb = Pin::Wired;
    Select select = Select::Late;
    double step = 250, strobe = 500;  // a transfer is four steps and its strobe
    bool parks_rw = true;             // a 6800's RW goes high between transfers
};

// It drives DB whenever it is not reading, which is the worst that a host can do.
class Host {
public:
    Levels levels;

    Host(Wiring& wiring, const Habits& habits) : wiring_{wiring}, habits_{habits} {}

    void wait(double ns) {
        const auto tie = [](bool& level, Pin pin) { if (pin != Pin::Wired) level = pin == Pin::High; };
        Levels seen = levels;
        tie(seen.e_rd, habits_.e_rd);
        tie(seen.rw_wr, habits_.rw_wr);
        tie(seen.resetb, habits_.resetb);
        if (habits_.select == Select::Tied) seen.cs1b = false;
        wiring_.hold(seen, ns);
    }

    // Its protection diodes hold every pin low.
    void stay_unpowered(double ns) {
        levels = {false, false, true, false, false, false, true, 0};
        wait(ns);
    }

    void stay_in_reset(double ns) {
        levels = {};
        wait(ns);
    }

    // Makes its pins outputs, `ns` apart, with DB first and the strobe last.
    void set_up(double ns) {
        levels.drives_db = true, levels.db = 0;
        wait(ns);
        levels.rw_wr = habits_.bus != Bus::M6800 || habits_.parks_rw;
        wait(ns);
        levels.e_rd = habits_.bus != Bus::M6800;
        wait(ns);
    }

    void pulse_resetb() {
        for (const bool level : {false, true}) levels.resetb = level, wait(2000);
    }

    void write(bool rs, uint8_t byte) {
        if (habits_.bus == Bus::Serial) shift(rs, byte);
        else transfer(rs, false, byte);
    }

    void commands(std::initializer_list<uint8_t> bytes) {
        for (const uint8_t byte : bytes) write(false, byte);
    }

    uint8_t read(bool rs) { return transfer(rs, true, 0); }

    // Six writes and then four reads, which must give what the datasheets say.
    bool reads_back() {
        commands({0xb2, 0x10, 0x05});
        write(true, 0x5a), write(true, 0xa5), write(false, 0x05);
        const uint8_t read_back[] = {read(true), read(true), read(true), read(false)};
        return read_back[1] == 0x5a && read_back[2] == 0xa5 && read_back[3] == 0x60;
    }

private:
    uint8_t transfer(bool rs, bool reading, uint8_t byte) {
        const bool m6800 = habits_.bus == Bus::M6800;
        bool& strobe = m6800 || reading ? levels.e_rd : levels.rw_wr;
        const auto address = [&] {
            levels.rs = rs, levels.drives_db = !reading, levels.db = byte;
            if (m6800) levels.rw_wr = reading;
        };
        const bool early = habits_.select == Select::Early, inside = habits_.select == Select::Inside;
        bool& outer = inside ? strobe : levels.cs1b;
        bool& inner = inside ? levels.cs1b : strobe;

        if (early) outer = !outer; else address();
        wait(habits_.step);
        if (early) address(); else outer = !outer;
        wait(habits_.step);
        inner = !inner;
        wait(habits_.strobe);
        const uint8_t found = wiring_.db();
        inner = !inner;
        wait(habits_.step);
        outer = !outer;
        wait(habits_.step);
        levels.drives_db = true;
        if (m6800 && habits_.parks_rw) levels.rw_wr = true;
        return found;
    }

    void shift(bool rs, uint8_t byte) {
        levels.rs = rs, levels.cs1b = false;
        for (int bit = 0; bit < 8; bit++) {
            for (const int sclk : {0x00, 0x40}) levels.db = (byte << bit & 0x80) | sclk, wait(habits_.strobe);
        }
        levels.cs1b = true;
        wait(habits_.step);
    }

    Wiring& wiring_;
    Habits habits_;
};
