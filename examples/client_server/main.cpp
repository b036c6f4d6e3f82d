// A client and a server as interacting units. The server starts a worker for each request, and keeps a log.

#include <sociable/units.hpp>

namespace si = sociable;
namespace su = sociable::units;

namespace {

constexpr auto request = si::integer<"request", 0, 255>;
constexpr auto job = si::integer<"job", 0, 255>;
constexpr auto result = si::integer<"result", 0, 65535>;
constexpr auto verbose = si::boolean<"verbose">;

constexpr auto the_server = su::peer<"server", "Server">;
constexpr auto the_client = su::peer<"client", "Client">;
constexpr auto the_worker = su::peer<"worker", "Worker">;
constexpr auto the_log = su::peer<"log", "Log">;

constexpr auto client_with(auto answer) {
    return su::unit<"Client">(su::names(su::initially<0>(request), answer, the_server),
                              su::sequence(su::connect<"Server">(the_server), su::send(request, the_server),
                                           su::label<"answered">(su::receive<"result">(answer, the_server))));
}

constexpr auto delegate = su::sequence(su::create<"Worker">(the_worker), su::connect<"Worker", "server">(the_worker),
                                       su::send(job, the_worker), su::receive<"result">(result, the_worker),
                                       su::destroy<"Worker">(the_worker));

constexpr auto server =
    su::unit<"Server">(su::names(job, result, su::initially<true>(verbose), the_client, the_worker, the_log),
                       su::sequence(su::connect(the_client), su::receive_buffered<"request">(job, the_client),
                                    su::parallel(su::choice(su::waiting<"cached">(), delegate),
                                                 su::if_then(verbose, su::send(job, the_log))),
                                    su::send(result, the_client)));

constexpr auto worker = su::unit<"Worker">(su::names(job, result, the_server),
                                           su::sequence(su::connect(the_server), su::receive<"job">(job, the_server),
                                                        su::waiting<"computed">(), su::send(result, the_server)));

constexpr auto logger = su::unit<"Log">(su::names(job, the_server), su::receive_buffered<"job">(job, the_server));

constexpr auto service =
    su::system(client_with(si::integer<"answer", 0, 65535>), server, worker, logger, su::instance<"main", "Server">(),
               su::instance<"file", "Log">(), su::connection<"main", "file">());

static_assert(si::well_formed(service));

// The client's answer is too narrow, and nobody has connected the log.
constexpr auto careless = su::system(client_with(si::integer<"answer", 0, 255>), server, worker, logger);

} // namespace

int main() {
    fmt::print("{}\n{}\n", si::well_formed(service), si::well_formed(careless));
    return si::well_formed(careless).failures().size() == 4 ? 0 : 1;
}
