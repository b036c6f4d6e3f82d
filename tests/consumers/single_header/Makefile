CXXFLAGS += -std=c++20 -Wall -Wextra -Wconversion -Werror -I. -DWITH_SINGLE_HEADER

consumer: main.o modules.o
	$(CXX) $^ -lbdd -lfmt -o $@
