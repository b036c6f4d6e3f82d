CXXFLAGS += -std=c++20 $(shell pkg-config --cflags sociable)

consumer: main.o modules.o
	$(CXX) $^ $(shell pkg-config --libs sociable) -o $@
