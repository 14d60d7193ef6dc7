// Every kind of host against every setting of the straps, on plain wires.
#include <cstdio>
#include <vector>

#include "host.h"

namespace {

struct Kind {
    const char* name;
    Bus bus;
    Pin e_rd, rw_wr;

    bool reads() const { return e_rd == Pin::Wired && rw_wr == Pin::Wired; }
};

constexpr Kind kKinds[] = {
    {"8080", Bus::I8080, Pin::Wired, Pin::Wired},
    {"8080, E_RD high", Bus::I8080, Pin::High, Pin::Wired},
    {"8080, E_RD low", Bus::I8080, Pin::Low, Pin::Wired},
    {"8080, RW_WR high", Bus::I8080, Pin::Wired, Pin::High},
    {"8080, RW_WR low", Bus::I8080, Pin::Wired, Pin::Low},
    {"6800", Bus::M6800, Pin::Wired, Pin::Wired},
    {"6800, RW_WR low", Bus::M6800, Pin::Wired, Pin::Low},
    {"6800, RW_WR high", Bus::M6800, Pin::Wired, Pin::High},
    {"6800, E_RD high", Bus::M6800, Pin::High, Pin::Wired},
    {"6800, E_RD low", Bus::M6800, Pin::Low, Pin::Wired},
    {"serial, both high", Bus::Serial, Pin::High, Pin::High},
    {"serial, E_RD low", Bus::Serial, Pin::Low, Pin::High},
    {"serial, RW_WR low", Bus::Serial, Pin::High, Pin::Low},
    {"serial, both low", Bus::Serial, Pin::Low, Pin::Low},
};

// What the host is doing as the board starts
enum class Start { Running, InReset, Unpowered };

struct Pace {
    double step, strobe, pause;
};

// A cycle of 400 ns, as the 3 V table allows; of 1.5 us; and of 12 us, with pauses.
constexpr Pace kPaces[] = {{65, 140, 0}, {250, 500, 0}, {2000, 4000, 120'000}};

void pair(const Kind& kind, int straps, const Habits& habits, Start start, bool status_first, double pause) {
    Board board;
    board.pins.ps_i = straps >> 1, board.pins.mi_i = straps & 1;
    Wires wires{board};
    Host host{wires, habits};
    if (start == Start::Running) host.set_up(10);
    else if (start == Start::InReset) host.stay_in_reset(10);
    else host.stay_unpowered(10);
    board.pins.settled_i = 1;
    host.wait(3000);
    const double unpowered = start == Start::Unpowered ? wires.driven : 0;
    if (start != Start::Running) {
        host.stay_in_reset(start == Start::Unpowered ? 110'000 : 3000);
        host.set_up(1000);
    }
    host.wait(pause);
    host.pulse_resetb();

    bool answered = !status_first || host.read(false) == 0x60;
    host.wait(pause);
    for (int count = 0; count < (kind.bus == Bus::Serial ? 2 : 10); count++) host.write(true, 0x33 * count);
    if (kind.reads()) answered &= host.reads_back();
    host.wait(1000);
    std::printf("pair\t%s\t%d\t%d\t%d\t%.0f\t%.0f\t%d\t%d\n", kind.name, board.pins.ps_i, board.pins.mi_i,
                habits.select == Select::Tied, wires.fought, unpowered, answered, board.pins.fail_o);
}

// A rightly strapped host that has been running goes away for a time, and starts again.
void interrupt(Bus bus, Select select, bool unpowered, double ns) {
    Board board;
    board.pins.mi_i = bus == Bus::M6800;
    board.lock();
    Wires wires{board};
    Habits habits{bus};
    habits.select = select;
    Host host{wires, habits};
    host.set_up(1000);
    require(host.reads_back(), "right reads before the host goes away");
    wires.driven = wires.fought = 0;
    if (unpowered) host.stay_unpowered(ns);
    require(wires.driven == 0, "DB undriven while the host has no power");
    host.stay_in_reset(ns);
    const double driven = wires.driven;
    host.set_up(1000);
    host.pulse_resetb();
    require(host.read(false) == 0x60 && host.reads_back(), "right reads once the host is back");
    std::printf("away\t%s\t%d\t%.0f\t%.0f\n", bus == Bus::M6800 ? "6800" : "8080",
                select == Select::Tied, driven, wires.fought);
}

// The worst that wrong straps can do: the host polls the status for ever, and never writes.
void poll(Bus bus) {
    Board board;
    board.pins.mi_i = bus != Bus::M6800;
    board.lock();
    Wires wires{board};
    Habits habits{bus};
    habits.select = Select::Tied;
    Host host{wires, habits};
    host.set_up(1000);
    host.pulse_resetb();
    wires.driven = 0;
    for (int count = 0; count < 100; count++) host.read(false), host.wait(count % 2 ? 150'000 : 1000);
    std::printf("poll\t%.0f\t%d\n", wires.driven, board.pins.fail_o);
}

}  // namespace

void pairings() {
    for (const Kind& kind : kKinds)
    for (int straps = 0; straps < 4; straps++)
    for (const Select select : {Select::Late, Select::Early, Select::Inside, Select::Tied})
    for (const Pin resetb : {Pin::Wired, Pin::High})
    for (const Start start : {Start::Running, Start::InReset, Start::Unpowered})
    for (const Pace& pace : kPaces)
    for (const bool status_first : {false, true})
    for (const bool parks_rw : {true, false}) {
        const bool serial = kind.bus == Bus::Serial;
        if (status_first && !kind.reads()) continue;
        if (!parks_rw && (kind.bus != Bus::M6800 || kind.rw_wr != Pin::Wired)) continue;
        if (serial && (select == Select::Early || select == Select::Inside)) continue;
        const Habits habits{kind.bus, kind.e_rd, kind.rw_wr, resetb, select, pace.step, pace.strobe, parks_rw};
        pair(kind, straps, habits, start, status_first, pace.pause);
    }
    for (const Bus bus : {Bus::I8080, Bus::M6800}) {
        for (const Select select : {Select::Late, Select::Tied})
        for (const bool unpowered : {false, true})
        for (const double ns : {50e3, 2e6}) interrupt(bus, select, unpowered, ns);
        poll(bus);
    }
}
