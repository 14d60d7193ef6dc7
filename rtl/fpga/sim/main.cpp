// Runs the bench that its one argument names.
#include <cstdio>
#include <map>

#include "board.h"

int main(int count, char** words) {
    const std::map<std::string, void (*)()> benches{
        {"start-up", start_up}, {"uart", serve_uart}, {"picture", picture},
        {"pairings", pairings}, {"circuit", circuit},
    };
    try {
        require(count == 2 && benches.count(words[1]), "the name of a bench");
        benches.at(words[1])();
        return 0;
    } catch (const std::runtime_error& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
