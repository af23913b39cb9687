// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <strings.h>

#include "reading.h"

#define NS_PER_MS	1000000
#define COMMAND_MAX	2048
#define ANSWER_LINE_MAX	1024

/* A Lodestar may say why after its "not ok". */
#define EXPLANATION_MS	500

enum verdict { PENDING, ACCEPTED, REFUSED };

enum { TEXT, LODESTAR, MULTIPLEX, STDBIN };

static const struct protocol {
	bool says_ok;
	const char *format;	/* that carries the text, or NULL for a plain line */
	const char *answer_format;
} protocols[] = {
	[TEXT] = {},
	[LODESTAR] = { true },
	[MULTIPLEX] = { true, "lodestar-command,mux=yes", "lodestar-mux" },
	[STDBIN] = { false, "stdbin-command", "stdbin-command" },
};

struct exchange {
	const struct protocol *protocol;
	struct navtty_source *source;
	struct navtty_parser *parser;	/* of answers, whatever formats the port looks for */
	const char *command;
	bool all;
	int64_t until_ns;
	enum verdict verdict;
	char line[ANSWER_LINE_MAX];
	size_t line_size;
};

static int hex_digit(char digit)
{
	return isdigit((unsigned char)digit) ? digit - '0' : tolower(digit) - 'a' + 10;
}

/* Returns the size, or -1 for a backslash that starts none of \r \n \t \\ \xHH. */
static ssize_t unescape(const char *text, char *bytes)
{
	static const char letters[] = "rnt\\", meanings[] = "\r\n\t\\";
	char *out = bytes;

	for (; *text; text++) {
		if (*text != '\\') {
			*out++ = *text;
		} else if (*++text && strchr(letters, *text)) {
			*out++ = meanings[strchr(letters, *text) - letters];
		} else if (*text == 'x' && isxdigit((unsigned char)text[1]) &&
			   isxdigit((unsigned char)text[2])) {
			*out++ = (char)(hex_digit(text[1]) * 16 + hex_digit(text[2]));
			text += 2;
		} else {
			return -1;
		}
	}
	return out - bytes;
}

static int write_all(struct exchange *exchange, const void *bytes, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t taken = navtty_source_write(exchange->source, (const char *)bytes + done,
						    size - done);

		if (taken < 0)
			return library_failure();
		if (!taken && (navtty_now_ns() > exchange->until_ns || poll(NULL, 0, 10)))
			return failure("the port took only %zu of %zu bytes", done, size);
		done += taken;
	}
	return 0;
}

static int send_framed(struct exchange *exchange, const char *text)
{
	struct navtty_encoder *encoder = navtty_encoder_new(exchange->protocol->format);
	struct navtty_record *record = encoder ? navtty_record_new() : NULL;
	const uint8_t *frame = NULL;
	size_t size;
	int status;

	if (record && !navtty_record_add_text(record, "text", text))
		frame = navtty_encoder_encode(encoder, record, &size);
	status = frame ? write_all(exchange, frame, size) : library_failure();
	navtty_record_free(record);
	navtty_encoder_free(encoder);
	return status;
}

/* What a sensor says must not drive the terminal. */
static void print_safely(const char *text, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (isprint((unsigned char)text[i]) || text[i] == '\t')
			putchar(text[i]);
		else
			printf("\\x%02x", (unsigned char)text[i]);
	putchar('\n');
	fflush(stdout);
}

static void end_line(struct exchange *exchange)
{
	char *line = exchange->line;
	size_t size = exchange->line_size;

	exchange->line_size = 0;
	while (size && line[size - 1] == ' ')
		size--;
	line[size] = '\0';
	if (!size || (exchange->protocol->says_ok && !strcasecmp(line, exchange->command)))
		return;
	print_safely(line, size);
	if (!exchange->protocol->says_ok || exchange->verdict)
		return;
	line += strspn(line, " ");
	if (!strcasecmp(line, "ok")) {
		exchange->verdict = ACCEPTED;
	} else if (!strncasecmp(line, "not ok", strlen("not ok"))) {
		exchange->verdict = REFUSED;
		exchange->until_ns = navtty_now_ns() + (int64_t)EXPLANATION_MS * NS_PER_MS;
	}
}

static void add_text(struct exchange *exchange, const void *bytes, size_t size)
{
	for (const char *next = bytes; size && exchange->verdict != ACCEPTED; size--, next++) {
		bool ends = *next == '\r' || *next == '\n';

		if (!ends)
			exchange->line[exchange->line_size++] = *next;
		if (ends || exchange->line_size == sizeof(exchange->line) - 1)
			end_line(exchange);
	}
}

/* The log's copy of a command (MID 512) and a command that comes back are no answers. */
static void take_answer(struct exchange *exchange, const struct navtty_record *record)
{
	const char *text = navtty_record_get_text(record, "text");
	const char *kind = navtty_record_get_text(record, "kind");
	double message_id = 0;

	navtty_record_get_number(record, "multiplex.mid", &message_id);
	if (!text || message_id || (kind && !strcmp(kind, "command")))
		return;
	add_text(exchange, text, strlen(text));
	end_line(exchange);
	if (!exchange->protocol->says_ok)
		exchange->verdict = ACCEPTED;
}

static void take_bytes(struct exchange *exchange, const uint8_t *bytes, size_t size)
{
	const struct navtty_record *record;

	for (size_t done = 0; done < size;) {
		done += navtty_parser_push(exchange->parser, bytes + done, size - done);
		while ((record = navtty_parser_next(exchange->parser)))
			take_answer(exchange, record);
	}
}

/* The sensor's telegrams go on meanwhile. A plain answer is what lies between them. */
static void take_record(struct exchange *exchange, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	size_t size;
	const uint8_t *raw = navtty_record_get_raw(record, &size);
	bool is_answer = header->type == NAVTTY_RECORD_FRAME ?
			 header->format == NAVTTY_FORMAT_LODESTAR_COMMAND ||
			 (header->format == NAVTTY_FORMAT_NMEA && !exchange->protocol->says_ok) :
			 header->reject_reason != NAVTTY_REJECT_NOT_SELECTED;

	if (header->type == NAVTTY_RECORD_LOSS)
		report("records were lost, so the answer may have a hole");
	else if (exchange->parser)
		take_bytes(exchange, raw, size);
	else if (is_answer || exchange->all)
		add_text(exchange, raw, size);
}

static int wait_for_answer(struct exchange *exchange, double timeout_s)
{
	bool expects_answer = exchange->protocol->says_ok || exchange->protocol->format;
	const struct navtty_record *record;
	int result = 1;

	while (result && exchange->verdict != ACCEPTED && !stop_requested) {
		int64_t left_ms = (exchange->until_ns - navtty_now_ns()) / NS_PER_MS;

		if (left_ms <= 0)
			break;
		result = navtty_source_read(exchange->source, &record, (int)left_ms);
		if (result > 0)
			take_record(exchange, record);
		else if (result < 0 && errno != EAGAIN && errno != EINTR)
			return library_failure();
	}
	if (exchange->verdict != ACCEPTED)
		end_line(exchange);
	if (exchange->verdict == REFUSED)
		return failure("the sensor refused the command");
	if (exchange->verdict == PENDING && expects_answer)
		return result ? failure("no answer came within %g s", timeout_s) :
				failure("the port closed before an answer came");
	return 0;
}

/* For sending, the address after "udp:" is the sensor's, and a bare name is a daemon's port. */
static struct navtty_source *open_target(const char *target)
{
	char name[4096];
	struct navtty_source *source;

	if (!strncmp(target, "udp:", strlen("udp:")))
		snprintf(name, sizeof(name), "udp-to:%s", target + strlen("udp:"));
	else
		snprintf(name, sizeof(name), "%s%s", strpbrk(target, "/:") ? "" : "daemon:",
			 target);
	source = navtty_source_open(name, NULL);
	if (!source && errno == EBUSY && *target == '/')
		report("if navttyd holds it, give the name of its [port] in place of the device");
	return source;
}

static int converse(struct exchange *exchange, const char *target, char *bytes, size_t size,
		    double timeout_s)
{
	const char *format = exchange->protocol->format;
	int status;

	exchange->source = open_target(target);
	if (exchange->source && format)
		exchange->parser = navtty_parser_new(exchange->protocol->answer_format);
	catch_stop_signals();
	exchange->until_ns = navtty_now_ns() + (int64_t)(timeout_s * 1e9);
	if (!exchange->source || (format && !exchange->parser))
		status = library_failure();
	else
		status = format ? send_framed(exchange, bytes) : write_all(exchange, bytes, size);
	status = status ?: wait_for_answer(exchange, timeout_s);
	navtty_parser_free(exchange->parser);
	navtty_source_close(exchange->source);
	return status;
}

static int send_command_line(struct exchange *exchange, const char *target, bool add_ending,
			     double timeout_s)
{
	char bytes[COMMAND_MAX + sizeof("\r\n")] = "";
	ssize_t size = (ssize_t)strlen(exchange->command);

	if (!size || size > COMMAND_MAX)
		return usage_error("a command has 1 to %d characters", COMMAND_MAX);
	if (exchange->protocol != &protocols[TEXT])
		memcpy(bytes, exchange->command, size);
	else
		size = unescape(exchange->command, bytes);
	if (size < 0)
		return usage_error("a backslash must start \\r, \\n, \\t, \\\\ or \\xHH");
	if (add_ending && !exchange->protocol->format) {
		bytes[size++] = '\r';
		bytes[size++] = '\n';
	}
	return converse(exchange, target, bytes, size, timeout_s);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "lodestar", no_argument, NULL, 'l' },
		{ "multiplex", no_argument, NULL, 'm' },
		{ "stdbin", no_argument, NULL, 's' },
		{ "no-newline", no_argument, NULL, 'n' },
		{ "all", no_argument, NULL, 'a' },
		{ "timeout", required_argument, NULL, 't' },
		{}
	};
	bool lodestar = false, multiplex = false, stdbin = false, add_ending = true;
	struct exchange exchange = {};
	double timeout_s = 2;
	int option;

	while ((option = getopt_long(argc, argv, "lmsnat:", options, NULL)) != -1) {
		lodestar |= option == 'l';
		multiplex |= option == 'm';
		stdbin |= option == 's';
		add_ending &= option != 'n';
		exchange.all |= option == 'a';
		if (option == '?')
			return bad_option();
		if (option == 't' && parse_decimal("--timeout", optarg, 0, 3600, &timeout_s))
			return EXIT_USAGE;
	}
	if (stdbin && (lodestar || multiplex))
		return usage_error("--stdbin goes with neither --lodestar nor --multiplex");
	if (argc - optind != 2)
		return usage_error("give a port and one command, in quotes if it has spaces");
	exchange.protocol = &protocols[stdbin ? STDBIN : multiplex ? MULTIPLEX :
				       lodestar ? LODESTAR : TEXT];
	exchange.command = argv[optind + 1];
	return send_command_line(&exchange, argv[optind], add_ending, timeout_s);
}

const struct command send_command = {
	.name = "send",
	.summary = "send a command to a sensor and print its answer",
	.usage = "Usage: navtty send [OPTION...] PORT COMMAND\n"
		 "Send one command and print the answer, while the port's other readers go on.\n\n"
		 "PORT is the name of a running navttyd's port, /dev/navttyN, DEVICE,BAUD[,8N1],\n"
		 "or the sensor's address as udp:HOST:PORT or tcp:HOST:PORT. Without an option,\n"
		 "COMMAND is raw text, in which \\r \\n \\t \\\\ and \\xHH stand for bytes. All\n"
		 "that comes back and is no known telegram is printed until the timeout.\n\n"
		 "  -l, --lodestar    a Lodestar command; fails unless the answer ends in \"ok\"\n"
		 "  -m, --multiplex   the same on a multiplexed link\n"
		 "  -s, --stdbin      an iXblue STDBIN command frame; prints the answer's text\n"
		 "  -n, --no-newline  do not add CR LF\n"
		 "  -a, --all         print the telegrams that come meanwhile too\n"
		 "  -t, --timeout S   how long to wait: 2 s unless given\n"
		 "\nExamples:\n"
		 "  navtty send --lodestar ins 'GC RST'\n"
		 "  navtty send --multiplex tcp:192.168.179.50:4000 'INS RST'\n"
		 "  navtty send /dev/ttyUSB0,9600 '*0100P4'\n",
	.run = run,
};
