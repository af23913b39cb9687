// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* navttyd: a loop around libnavtty's engine. */
#include <errno.h>
#include <getopt.h>
#include <malloc.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "navttyd.h"

#define MAPPED_SIZE_MIN	(16 * 1024)

static const char usage[] =
	"Usage: navttyd [--check] -c FILE\n"
	"Run a vessel's configuration: its ports, clock, outputs, alerts and recording.\n"
	"\n"
	"  -c, --config FILE  the configuration\n"
	"      --check        only check it, and print it as understood with the load of\n"
	"                     each serial line; needs no hardware and no privileges\n"
	"  -h, --help         print this\n"
	"      --version      print the version\n"
	"\n"
	"SIGHUP reads FILE again; if it has an error, the old configuration runs on.\n"
	"SIGINT and SIGTERM stop. Messages go to standard error.\n"
	"\n"
	"Examples:\n"
	"  navttyd --check -c /etc/navtty/navttyd.conf\n"
	"  navttyd -c survey-launch.conf\n";

/* The file is read again by a thread, since a disk can take its time. */
struct reload {
	const char *path;
	pthread_t thread;
	bool running;
	bool wanted;
	atomic_bool done;
};

static void *load_again(void *data)
{
	struct reload *reload = data;
	struct navtty_config *config = navtty_config_load(reload->path, log_line, NULL);

	reload->done = true;
	return config;
}

static int apply(struct navtty_engine *engine, struct navtty_config *config)
{
	if (navtty_engine_configure(engine, config)) {
		log_line(NULL, LOG_ERR, navtty_last_error());
		navtty_config_free(config);
		return -1;
	}
	mqtt_configure(config);
	service_set_priority(config);
	return 0;
}

/* The engine wakes ten times a second at least, which is soon enough to look. */
static void tend_reload(struct reload *reload, struct navtty_engine *engine)
{
	void *config;

	if (reload->running && reload->done) {
		pthread_join(reload->thread, &config);
		reload->running = false;
		if (config && !apply(engine, config))
			log_printf(LOG_INFO, "reloaded %s", reload->path);
		else
			log_printf(LOG_ERR, "not reloaded: the old configuration runs on");
	}
	if (reload->wanted && !reload->running) {
		reload->done = false;
		reload->running = !pthread_create(&reload->thread, NULL, load_again, reload);
		reload->wanted = !reload->running;
	}
}

static int loop(struct navtty_engine *engine, struct reload *reload, int signal_fd)
{
	struct pollfd fds[] = {
		{ .fd = navtty_engine_get_fd(engine), .events = POLLIN },
		{ .fd = signal_fd, .events = POLLIN },
	};
	struct signalfd_siginfo signal;

	for (;;) {
		if (poll(fds, ARRAY_SIZE(fds), -1) < 0 && errno != EINTR) {
			log_printf(LOG_ERR, "cannot wait: %s", strerror(errno));
			return EXIT_FAILURE;
		}
		if (navtty_engine_step(engine)) {
			log_line(NULL, LOG_ERR, navtty_last_error());
			return EXIT_FAILURE;
		}
		if (fds[1].revents && read(signal_fd, &signal, sizeof(signal)) > 0) {
			if (signal.ssi_signo != SIGHUP)
				return EXIT_SUCCESS;
			reload->wanted = true;
		}
		tend_reload(reload, engine);
		service_keep_watchdog();
	}
}

static int run_engine(struct reload *reload, int signal_fd)
{
	struct navtty_config *config = navtty_config_load(reload->path, log_line, NULL);
	struct navtty_engine *engine = config ? navtty_engine_new(log_line, NULL) : NULL;
	int status = EXIT_FAILURE;

	if (!engine) {
		if (config)
			log_line(NULL, LOG_ERR, navtty_last_error());
		navtty_config_free(config);
		return status;
	}
	navtty_engine_set_publisher(engine, mqtt_publish, NULL);
	if (!apply(engine, config)) {
		log_printf(LOG_INFO, "version %s runs %s", navtty_version(), reload->path);
		service_notify("READY=1");
		status = loop(engine, reload, signal_fd);
		service_notify("STOPPING=1");
	}
	navtty_engine_free(engine);
	mqtt_stop();
	if (reload->running)
		navtty_config_free(join_briefly(reload->thread));
	return status;
}

static int run(const char *path)
{
	static struct reload reload;
	int signal_fd, status;
	sigset_t signals;

	/* A port's buffers are sized for the longest frame. Mapped, only their used pages count. */
	mallopt(M_MMAP_THRESHOLD, MAPPED_SIZE_MIN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	if (signal_fd < 0 || log_start())
		return failure("cannot start: %s", strerror(errno));
	reload.path = path;
	status = run_engine(&reload, signal_fd);
	log_stop();
	return status;
}

static void print_message(void *data, int priority, const char *message)
{
	report("%s", message);
}

static int check(const char *path)
{
	struct navtty_config *config = navtty_config_load(path, print_message, NULL);

	if (!config)
		return EXIT_FAILURE;
	navtty_config_describe(config, stdout);
	navtty_config_free(config);
	puts("The configuration is valid.");
	return fflush(stdout) ? failure("cannot write the output: %s", strerror(errno)) : 0;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "check", no_argument, NULL, 'k' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{}
	};
	const char *path = NULL;
	bool only_check = false;
	int option;

	program_name = "navttyd";
	opterr = 0;
	while ((option = getopt_long(argc, argv, ":c:h", options, NULL)) != -1) {
		switch (option) {
		case 'c':
			path = optarg;
			break;
		case 'k':
			only_check = true;
			break;
		case 'h':
			fputs(usage, stdout);
			return EXIT_SUCCESS;
		case 'v':
			printf("navttyd %s\n", navtty_version());
			return EXIT_SUCCESS;
		case ':':
			return usage_error("a file must follow %s", argv[optind - 1]);
		default:
			return usage_error("there is no option %s", argv[optind - 1]);
		}
	}
	if (optind < argc)
		return usage_error("\"%s\" is one argument too many; a file follows -c",
				   argv[optind]);
	if (!path)
		return usage_error("name the configuration with -c FILE");
	return only_check ? check(path) : run(path);
}
