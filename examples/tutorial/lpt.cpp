// LPT on two machines. It reads the number of jobs and their times, and prints the makespan.
#include <algorithm>
#include <iostream>
#include <vector>

int main() {
    int n;
    std::cin >> n;
    std::vector<int> times(n);
    for (int& time : times) std::cin >> time;
    std::sort(times.rbegin(), times.rend());
    int first = 0, second = 0;
    for (int time : times) (first <= second ? first : second) += time;
    std::cout << std::max(first, second) << '\n';
}
