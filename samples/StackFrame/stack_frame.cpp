// Lays out a function's stack frame. Slots that are never live together may share bytes, and the frame is as small as can be.
// Each line of the input is a slot: name, size, alignment, and the first and last instruction at which it is live.
#include <bilp.h>

#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct Slot {
    std::string name;
    int64_t size, alignment, first, last;
    bilp_variable position; // Its offset, in units of its alignment.
};

void check(bilp_code code) {
    if (code != BILP_OK)
        throw std::runtime_error(bilp_last_error());
}

struct Model {
    bilp_model handle = 0;
    Model() { check(bilp_new(&handle)); }
    Model(const Model &) = delete;
    Model &operator=(const Model &) = delete;
    ~Model() { bilp_free(handle); }
    operator bilp_model() const { return handle; }
};

std::vector<Slot> read_slots(const std::string &path) {
    std::ifstream file(path);
    if (!file)
        throw std::runtime_error("cannot open " + path);
    std::vector<Slot> slots;
    int number = 1;
    for (std::string line; std::getline(file, line); number++) {
        if (line.empty() || line[0] == '#')
            continue;
        Slot slot{};
        std::istringstream fields(line);
        if (!(fields >> slot.name >> slot.size >> slot.alignment >> slot.first >> slot.last) || slot.size < 1 ||
            slot.alignment < 1 || slot.size > INT32_MAX || slot.alignment > INT32_MAX || slot.first > slot.last)
            throw std::runtime_error(path + ":" + std::to_string(number) + ": expected NAME SIZE ALIGNMENT FIRST LAST");
        slots.push_back(slot);
    }
    return slots;
}

// If the condition holds, the lower slot ends before the upper one starts.
void add_below(bilp_model model, bilp_variable condition, const Slot &lower, const Slot &upper) {
    bilp_term distance[] = {{upper.alignment, upper.position}, {-lower.alignment, lower.position}};
    check(bilp_add_row_if(model, condition, distance, 2, BILP_AT_LEAST, lower.size));
}

void lay_out(std::vector<Slot> slots) {
    int64_t unshared = 0;
    for (const Slot &slot : slots)
        unshared += slot.size + slot.alignment - 1;

    Model model;
    bilp_variable frame;
    check(bilp_new_integer(model, 0, unshared, "frame", &frame));
    for (size_t i = 0; i < slots.size(); i++) {
        Slot &slot = slots[i];
        check(bilp_new_integer(model, 0, (unshared - slot.size) / slot.alignment, slot.name.c_str(), &slot.position));
        bilp_term room[] = {{1, frame}, {-slot.alignment, slot.position}};
        check(bilp_add_row(model, room, 2, BILP_AT_LEAST, slot.size));
        for (size_t j = 0; j < i; j++) {
            if (slot.first > slots[j].last || slots[j].first > slot.last)
                continue;
            bilp_variable below;
            check(bilp_new_variable(model, nullptr, &below));
            add_below(model, below, slot, slots[j]);
            add_below(model, -below, slots[j], slot);
        }
    }
    bilp_term cost{1, frame};
    check(bilp_minimize(model, &cost, 1, 0));

    // A limit on work, not on time, so that the compiler's output is the same on every machine.
    check(bilp_set_work_limit(model, 500'000'000));
    bilp_result result;
    check(bilp_solve(model, &result));

    int64_t value;
    for (const Slot &slot : slots) {
        check(bilp_value(model, slot.position, &value));
        std::cout << slot.name << " at " << value * slot.alignment << '\n';
    }
    check(bilp_objective(model, &value));
    std::cout << "frame of " << value << " bytes, " << (result.status == BILP_OPTIMAL ? "optimal" : "at the limit")
              << ", work " << result.work << '\n';
}

} // namespace

int main(int count, char **arguments) {
    try {
        if (count != 2)
            throw std::runtime_error("usage: stack-frame SLOTS");
        lay_out(read_slots(arguments[1]));
        return 0;
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
