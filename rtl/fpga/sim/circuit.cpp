// The 5 V circuit of docs/five-volts.md, with every delay at each of its extremes.
#include <cstdio>
#include <deque>
#include <utility>

#include "host.h"

namespace {

constexpr double kTick = 0.5;

// In ns. Any delay of a 74LVC8T245 is taken to lie between these.
constexpr double kFastest = 0.5, kSlowest = 10;
// 0.7 RC of a series resistor of 330 ohms: into 15 pF at a part, and into the host's 50 pF.
constexpr double kIntoPart = 3.5, kIntoHost = 12;
// A pad and its routing: together, no less than the routed designs have.
constexpr double kPadIn = 5, kPadOut = 11;

struct Corner {
    double controls, data, turn_on, turn_off;  // of the transceivers
    double skew;                               // how much later than DB's enable DB_ENABLE moves
};

// A signal's past.
template <typename T>
class Past {
public:
    void add(const T& now) {
        ticks_.push_front(now);
        if (ticks_.size() > 256) ticks_.pop_back();
    }

    T ago(double ns) const {
        const size_t at = ns / kTick + 0.5;
        return at < ticks_.size() ? ticks_[at] : T{};
    }

private:
    std::deque<T> ticks_;
};

class Circuit final : public Wiring {
public:
    // How long two outputs were on at once, on the FPGA's side and on the host's
    double fought_at_board = 0, fought_at_host = 0;
    double driven = 0;  // how long the transceiver drove the host's bus
    // The longest from a read's start until DB last changed, and from its end until DB was let go
    double access = 0, release = 0;

    Circuit(Board& board, const Corner& corner) : board_{board}, corner_{corner} {}

    void hold(const Levels& host, double ns) override {
        for (const double end = board_.now + ns; board_.now < end;) tick(host);
    }

    uint8_t db() const override { return at_host_; }

private:
    struct Fpga {
        bool drives = false, db_enable = false;  // the pull-down holds it low until configuration
        uint8_t db = 0;
    };

    void tick(const Levels& host) {
        auto& pins = board_.pins;
        host_.add(host);
        fpga_.add({bool(pins.db_oe_o), bool(pins.db_enable_o), pins.db_o});

        // An output comes on `turn_on` after DIR asks for it, and goes off `turn_off` after DIR stops.
        const auto output_on = [&](bool dir) {
            const auto asked = [&](double ns) { return fpga_.ago(kPadOut + corner_.skew + ns).db_enable == dir; };
            const bool on = asked(corner_.turn_on), not_off = asked(corner_.turn_off);
            return corner_.turn_on < corner_.turn_off ? on || not_off : on && not_off;
        };
        const bool to_host = output_on(true), to_board = output_on(false);
        const Fpga fpga = fpga_.ago(kPadOut);
        fought_at_board += kTick * (fpga.drives && to_board);
        fought_at_host += kTick * (host.drives_db && to_host);
        driven += kTick * to_host;

        // A side that nobody drives has no level to rely on, so it gets one that no check wants.
        constexpr uint8_t kFloating = 0xc3;
        a_side_.add(fpga.drives ? fpga.db : kFloating);
        b_side_.add(to_host ? a_side_.ago(kIntoPart + corner_.data) : kFloating);
        const uint8_t at_host = b_side_.ago(kIntoHost);

        const double inwards = 2 * kIntoPart + kPadIn;
        host_.ago(inwards + corner_.controls).put_controls(pins);
        const Levels sent = host_.ago(inwards + corner_.data);
        pins.db_i = sent.drives_db && to_board ? sent.db : kFloating;

        const bool reading = !host.cs1b && host.rw_wr && host.e_rd == bool(pins.mi_i);
        if (reading != reading_) changed_ = board_.now;
        if (reading && at_host != at_host_) access = std::max(access, board_.now - changed_);
        if (!reading && to_host) release = std::max(release, board_.now - changed_ + kTick);
        reading_ = reading, at_host_ = at_host;
        board_.run(kTick);
    }

    Board& board_;
    Corner corner_;
    Past<Levels> host_;
    Past<Fpga> fpga_;
    Past<uint8_t> a_side_, b_side_;
    bool reading_ = false;
    uint8_t at_host_ = 0;
    double changed_ = 0;
};

}  // namespace

void circuit() {
    for (const Bus bus : {Bus::I8080, Bus::M6800}) {
        double access = 0, release = 0;
        int reads = 0;
        for (int extremes = 0; extremes < 32; extremes++) {
            const auto delay = [&](int bit) { return extremes >> bit & 1 ? kSlowest : kFastest; };
            Board board;
            board.pins.mi_i = bus == Bus::M6800;
            // scripts/fpga holds the routed design to a third of a clock.
            const double skew = board.period / (extremes >> 4 ? 3 : -3);
            Circuit circuit{board, {delay(0), delay(1), delay(2), delay(3), skew}};
            Habits habits{bus};
            habits.step = 70, habits.strobe = 220;
            Host host{circuit, habits};
            const auto keeps_off = [&](const std::string& when) {
                host.wait(300);
                circuit.driven = 0;
                host.reads_back();
                require(circuit.driven == 0, "the host's bus undriven " + when);
            };

            host.set_up(100);
            keeps_off("before the PLL locks");
            board.pins.settled_i = 1;
            host.wait(2000);
            require(host.read(false) == 0x60, "the status, as the first transfer");
            // Each round meets the clock at another phase.
            for (int round = 0; round < 16; round++, reads += 4) {
                host.wait(board.period * round / 16);
                require(host.reads_back(), "the bytes written read back");
            }
            access = std::max(access, circuit.access), release = std::max(release, circuit.release);

            host.levels.cs2 = false;
            keeps_off("with CS2 low");
            host.levels.cs2 = true;
            board.pins.listen_i = 1;
            keeps_off("while listening");
            board.pins.listen_i = 0, board.pins.mi_i ^= 1;
            keeps_off("with the wrong MI");
            require(circuit.fought_at_board == 0, "no contention between the FPGA and the transceiver");
            require(circuit.fought_at_host == 0, "no contention between the transceiver and the host");
        }
        std::printf("%s\t%d\t%.1f\t%.1f\n", bus == Bus::M6800 ? "6800" : "8080", reads, access, release);
    }
}
