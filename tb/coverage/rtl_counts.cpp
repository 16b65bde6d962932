// Verilator gives its counts only as a file, with a line `C 'KEY' COUNT` for each point.
extern "C" {
#include "coverage/rtl_counts.h"
}

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <sstream>
#include <string>
#include <thread>
#include <unistd.h>
#include <vector>
#include <verilated_cov.h>

namespace {

// The file is a pipe, so neither a full disk nor a limit on the size of files can cut it short.
std::string text_of(VerilatedCovContext &context) {
    int ends[2];
    if (pipe(ends) != 0) {
        std::perror("cannot read the RTL's coverage");
        std::exit(2);
    }
    std::string text;
    std::thread reader([&] {
        char block[1 << 16];
        for (ssize_t bytes; (bytes = read(ends[0], block, sizeof block)) != 0;)
            if (bytes > 0)
                text.append(block, static_cast<size_t>(bytes));
    });
    context.forcePerInstance(true); // a rise in one instance and a fall in another is no toggle
    context.write(("/dev/fd/" + std::to_string(ends[1])).c_str());
    close(ends[1]);
    reader.join();
    close(ends[0]);
    return text;
}

// Newer Verilators have a point for each direction of a toggle.
std::string without_direction(std::string key) {
    for (const char *direction : {":0->1", ":1->0"})
        if (const size_t at = key.find(direction); at != std::string::npos)
            key.erase(at, std::strlen(direction));
    return key;
}

} // namespace

void report_counts(const char *chip, VerilatedCovContext &context) {
    std::map<std::string, uint64_t> sums;
    std::istringstream lines(text_of(context));
    for (std::string line; std::getline(lines, line);)
        if (const size_t end = line.rfind("' "); line.rfind("C '", 0) == 0 && end != line.npos)
            sums[without_direction(line.substr(3, end - 3))] += std::stoull(line.substr(end + 2));

    std::vector<rtl_count> counts;
    counts.reserve(sums.size());
    for (const auto &[key, sum] : sums) {
        const bool is_toggle = key.find("\2v_toggle/") != std::string::npos;
        counts.push_back({key.c_str(), is_toggle ? sum / 2 : sum});
    }
    coverage_record_rtl(chip, counts.data(), counts.size());
}
