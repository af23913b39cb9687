// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a configuration may look like, and what is said when it is wrong. */
#include <ctype.h>
#include <iconv.h>
#include <navtty.h>
#include <stdlib.h>
#include <string.h>

#include "core/base.h"
#include "unit.h"

#define PORT		"[port gyro]\nsource = /dev/ttyS0\nbaud = 9600\n"
#define NETWORK		"[port ship]\nsource = udp:5010\n"
#define TO(to)		PORT "[output out]\nto = " to "\n"
#define HDT_TO(to)	TO(to) "format = hdt\nrate_hz = 1\n"
#define OUTPUT		TO("udp:5000")
#define HDT		HDT_TO("udp:5000")
#define SERIAL		TO("/dev/ttyS1")
#define TWICE(text)	text "" text
#define TIMES_64(text)	TWICE(TWICE(TWICE(TWICE(TWICE(TWICE(text))))))

#define TEXT_SIZE	8192

static const char vessel[] =
	PORT "format = tss1,dialect=orion\nforward_m = -1.25\n[point sonar]\ndown_m = 0.5\n"
	"[output out]\nto = listen:10110\nformat = hdt rot\npoint = sonar\nrate_hz = 2.5\n";

/* Of the last check */
static char messages[TEXT_SIZE], summary[TEXT_SIZE];

static void keep(void *data, int priority, const char *message)
{
	size_t used = strlen(messages);

	snprintf(messages + used, sizeof(messages) - used, "%s\n", message);
}

static bool is_valid_bytes(const void *bytes, size_t size)
{
	FILE *stream = fmemopen(summary, sizeof(summary), "w");
	struct navtty_config *config;
	bool valid;

	messages[0] = '\0';
	summary[0] = '\0';
	config = navtty_config_parse("ship.conf", bytes, size, keep, NULL);
	valid = config;
	if (valid)
		navtty_config_describe(config, stream);
	fclose(stream);
	navtty_config_free(config);
	return valid;
}

static bool is_valid(const char *text)
{
	return is_valid_bytes(text, strlen(text));
}

static bool is_valid_in(const char *encoding, const char *text)
{
	iconv_t converter = iconv_open(encoding, "UTF-8");
	char bytes[TEXT_SIZE], *in = (char *)text, *out = bytes;
	size_t left = strlen(text), room = sizeof(bytes);

	assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
	iconv_close(converter);
	return is_valid_bytes(bytes, out - bytes);
}

static void assert_has(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("\"%s\" lacks \"%s\"", text, part);
}

static void assert_is_the_vessel(bool valid)
{
	assert_string_equal(messages, "");
	assert_true(valid);
	assert_string_equal(summary,
			    "port gyro: tss1,dialect=orion from /dev/ttyS0,9600,8N1; "
			    "1.25 m aft, 0 m to starboard, 0 m down\n"
			    "point sonar: 0 m forward, 0 m to starboard, 0.5 m down\n"
			    "output out: hdt rot to listen:10110; 2.5 Hz; at sonar\n");
}

static void replace_all(char text[TEXT_SIZE], const char *old, const char *new)
{
	assert_has(text, old);
	for (char *at = text; (at = strstr(at, old));) {
		memmove(at + strlen(new), at + strlen(old), strlen(at + strlen(old)) + 1);
		at = mempcpy(at, new, strlen(new));
	}
}

static void spelling_and_encoding_change_nothing(void **state)
{
	static const struct {
		const char *encoding;
		const char *pairs[11];	/* of a text and what replaces it */
	} spellings[] = {
		{ "UTF-8" },
		{ "UTF-8", { "[port", "\ufeff[port" } },
		{ "UTF-8", { "\n", "\r\n" } },
		{ "UTF-8", { "\n", "\r" } },
		{ "UTF-8", { "2.5\n", "2.5" } },
		{ "UTF-16", { "\n", "\r\n" } },
		{ "UTF-16BE", { "[port", "\ufeff[port" } },
		{ "UTF-16LE" },
		{ "UTF-32" },
		{ "CP1252", { "[port", "# 3\u00b0 \u00e0 b\u00e2bord\n[port" } },
		{ "UTF-8", { "\n", " \t\n  \t" } },
		{ "UTF-8", { "[", "[  ", "]", " ]", ",", " , ", "=", " = ", ":", ": " } },
		{ "UTF-8", { " ", "\u00a0" } },
		{ "UTF-8", { "-1", "\u22121" } },
		{ "UTF-8", { ".", "," } },
		{ "UTF-8", { "hdt rot", "hdt, rot" } },
		{ "UTF-8", { "\n", " # " TIMES_64("long ") "\n; more\n" } },
		{ "UTF-8", { "/dev/ttyS0", "\"/dev/ttyS0\"", "gyro]", "\"gyro\"]" } },
		{ "UTF-8", { "\nbaud = 9600", ",9600,8n1" } },
	};
	char text[TEXT_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		memcpy(text, vessel, sizeof(vessel));
		for (const char *const *pair = spellings[i].pairs; *pair; pair += 2)
			replace_all(text, pair[0], pair[1]);
		assert_is_the_vessel(is_valid_in(spellings[i].encoding, text));
	}
	for (size_t i = 0; i < sizeof(vessel); i++)
		text[i] = (char)toupper(vessel[i]);
	replace_all(text, "/DEV/TTY", "/dev/tty");
	assert_is_the_vessel(is_valid(text));
}

static void assert_first_error(const char *text, int line, const char *cause)
{
	char place[32];

	if (is_valid(text))
		fail_msg("this passes:\n%s", text);
	snprintf(place, sizeof(place), "ship.conf:%d: ", line);
	messages[strcspn(messages, "\n")] = '\0';
	assert_has(messages, place);
	assert_has(messages, cause);
}

static const struct {
	const char *text;
	int line;
	const char *cause;
} errors[] = {
	{ "[prot gyro]\nsource = udp:1\n", 1, "did you mean [port]" },
	{ PORT "formt = hdt\n", 4, "did you mean \"format\"" },
	{ PORT "latency = 3\n", 4, "did you mean \"latency_ms\"" },
	{ PORT "format = tss11\n", 4, "the nearest is tss1" },
	{ PORT "format = tss1,dialect=oreon\n", 4, "the nearest is orion" },
	{ PORT "module = requierd\n", 4, "did you mean \"required\"" },
	{ PORT "baud = 4800\n", 4, "already set on line 3" },
	{ PORT "[PORT Gyro]\n", 4, "already on line 1" },
	{ PORT "[port b]\nsource = /dev/ttyS0,4800\n", 5, "[port gyro] reads it already" },
	{ PORT "forward_m = 1,250\n", 4, "may have decimals or group thousands" },
	{ PORT "forward_m = 1.5 m\n", 4, "with no unit" },
	{ PORT "forward_m = 1.5.2\n", 4, "not a number" },
	{ PORT "forward_m = nan\n", 4, "not a number" },
	{ PORT "forward_m = 1e999\n", 4, "not from -500 to 500" },
	{ PORT "forward_m =\n", 4, "value is missing" },
	{ PORT "forward_m 3\n", 4, "no \"key = value\"" },
	{ PORT "framing = 9N1\n", 4, "such as 8N1" },
	{ PORT "format = " TIMES_64("hdt ") "\n", 4, "is the most" },
	{ PORT "[point a] down_m = 1\n", 4, "must end at its ]" },
	{ PORT "[point]\n", 4, "needs a name" },
	{ PORT "[point a/b]\n", 4, "letters, digits" },
	{ PORT "[priority]\nheadng = gyro\n", 5, "did you mean \"heading\"" },
	{ PORT "[priority]\nroll_deg = gyro giro\n", 5, "did you mean \"gyro\"" },
	{ PORT "[clock]\npulse_port = giro\n", 5, "did you mean \"gyro\"" },
	{ PORT "[record]\n", 4, "needs the key \"directory\"" },
	{ PORT "[record]\ndirectory = data\n", 5, "does not start with /" },
	{ PORT "[mqtt]\nhost = h\ntopic = a/+\n", 6, "no space, + or #" },
	{ PORT "silence_alert = 240\n", 4, "another alert has the identifier 240" },
	{ "[port a]\nsource = /dev/ttyS0\nbaud = 115.200\n", 3, "write only digits" },
	{ "[port a]\nsource = /dev/ttyS0\n", 2, "needs a baud rate" },
	{ "baud = 9600\n" PORT, 1, "before the first section" },
	{ "# nothing\n", 1, "there is no [port" },
	{ "[port a]\nsource = udp:70000\n", 2, "port from 1 to 65535" },
	{ "[port a]\nsource = COM3\n", 2, "such as /dev/ttyS0" },
	{ "[port a]\nsource = udp:7000\nbaud = 9600\n", 3, "is for serial ports" },
	{ OUTPUT, 4, "needs the key \"format\"" },
	{ OUTPUT "format = hdt\n", 4, "needs rate_hz, on_input, on_pulse or forward" },
	{ OUTPUT "format = hdtt\nrate_hz = 1\n", 6, "the nearest is hdt" },
	{ OUTPUT "format = raw\nrate_hz = 1\n", 4, "needs the key \"forward\"" },
	{ OUTPUT "format = hdt\nforward = gyro\npoint = reference\n",
	  8, "does not go with forward" },
	{ HDT "point = sonnar\n[point sonar]\n", 8, "did you mean \"sonar\"" },
	{ HDT "from = gyro gyro\n", 8, "named twice" },
	{ HDT "strobe = rts\n", 8, "is for a serial device" },
	{ HDT_TO("upd:5000"), 5, "did you mean \"udp:\"" },
	{ HDT_TO("gyro"), 5, "did you mean \"port:gyro\"" },
	{ HDT_TO("/dev/ttyS0,9600"), 5, "write \"to = port:gyro\"" },
	{ HDT_TO("mqtt:heading"), 5, "there is no [mqtt]" },
	{ HDT_TO("iec450:NAVE"), 5, "did you mean \"NAVD\"" },
	{ TO("iec450:NAVD") "format = tss1\nrate_hz = 1\n", 6, "carries sentences" },
	{ SERIAL "baud = 4800\nalerts = alr\n[output b]\nto = /dev/ttyS1,9600\nalerts = alf\n",
	  9, "with another baud rate" },
	{ PORT "[clock]\nchrony_without_pulse = yes\n", 5, "needs chrony" },
	{ PORT "silence_s = off\nsilence_alert = 7\n", 5, "needs silence_s" },
	{ SERIAL "baud = 4800\nalerts = alr\nstrobe_ms = 2\n", 8, "strobe_ms needs format" },
	{ PORT "module = off\n[clock]\npulse_port = gyro\n", 6, "only the module sees a pulse" },
	{ NETWORK "[clock]\npulse_port = ship\n", 4, "only the module sees a pulse" },
	{ NETWORK HDT "on_pulse = ship\n", 10, "only the module sees a pulse" },
	{ "[port a]\nsource = /dev/navtty/ttyS1\nbaud = 9600\n", 3, "is for serial ports" },
};

static void an_error_names_file_line_and_cause(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		assert_first_error(errors[i].text, errors[i].line, errors[i].cause);
}

static void ports_are_limited(void **state)
{
	char text[TEXT_SIZE], *end = text;

	for (int i = 1; i <= 33; i++)
		end += sprintf(end, "[port p%d]\nsource = udp:%d\n", i, i);
	assert_first_error(text, 65, "at most 32");
}

static void all_errors_are_listed_with_windows_line_numbers(void **state)
{
	char text[TEXT_SIZE] = PORT "\nformt = hdt\nwhat\nforward_m = x\n";
	const char *message = messages;
	char place[32];

	replace_all(text, "\n", "\r\n");
	assert_false(is_valid_in("UTF-16", text));
	for (int line = 5; line <= 7; line++) {
		assert_memory_equal(message, place, sprintf(place, "ship.conf:%d: ", line));
		message = strchr(message, '\n') + 1;
	}
	assert_string_equal(message, "");
}

static void errors_pass_no_password_and_no_control_code(void **state)
{
	static const char *const lines[] = {
		"password hunter2", "password hunter2=x", "pasword = hunter2",
		"password = \"hunter2", ("password = " TIMES_64("hunter2")),
		"\x1b[2Jkey = 1",
	};
	char text[TEXT_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		snprintf(text, sizeof(text), PORT "[mqtt]\nhost = h\nusername = u\n%s\n", lines[i]);
		assert_false(is_valid(text));
		assert_null(strstr(messages, "hunter2"));
		assert_null(strchr(messages, '\x1b'));
	}
}

static void what_is_no_text_is_refused(void **state)
{
	assert_false(is_valid_bytes("\177ELF\2\1\1\0\0", 9));
	assert_has(messages, "not a text file");
	assert_false(is_valid_bytes("\xff\xfe[\0p", 5));
	assert_has(messages, "save it as UTF-8");
}

#define TSS1	SERIAL "baud = 9600\nformat = tss1\n"

/* TSS1 is 27 bytes and EM3000 10. A byte takes 10 bits in 8N1, and 11 in 8E1. */
static void a_line_must_carry_its_outputs(void **state)
{
	assert_true(is_valid(TSS1 "rate_hz = 35\n"));
	assert_has(summary, "(out: 27 bytes x 35 Hz) x 10 bits = 9450 bit/s, 98.4 % of 9600");
	assert_first_error(TSS1 "rate_hz = 35\nframing = 8E1\n", 8,
			   "x 11 bits = 10395 bit/s, 108.3 %");
	assert_first_error(TSS1 "rate_hz = 35\n"
			   "[output b]\nto = /dev/ttyS1,9600\nformat = em3000\nrate_hz = 2\n", 12,
			   "/dev/ttyS1,9600,8N1 cannot carry its outputs: "
			   "(out: 27 bytes x 35 Hz + b: 10 bytes x 2 Hz) x 10 bits = 9650 bit/s");
}

static void that_covers_aiding_and_the_rates_of_inputs(void **state)
{
	char text[TEXT_SIZE] = TSS1 "on_input = gyro\n";

	assert_first_error(TO("port:gyro") "format = tss1\nrate_hz = 50\n", 7, "13500 bit/s");
	assert_true(is_valid(text));
	assert_has(messages, "warning: the load on /dev/ttyS1,9600,8N1 is not known");
	replace_all(text, PORT, PORT "rate_hz = 100\n");
	assert_first_error(text, 5, "27000 bit/s");
}

static void the_udev_name_of_an_attached_port_is_a_source(void **state)
{
	assert_true(is_valid("[port a]\nsource = /dev/navtty/ttyS1\n[clock]\npulse_port = a\n"));
}

static void a_time_port_that_the_modules_clock_cannot_hear_gets_a_warning(void **state)
{
	assert_true(is_valid(NETWORK PORT "[clock]\ntime_port = ship\n"));
	assert_has(messages, "ship.conf:7: warning: time_port: once the module reads [port gyro]");
	assert_true(is_valid(NETWORK PORT "module = off\n[clock]\ntime_port = ship\n"));
	assert_string_equal(messages, "");
	assert_true(is_valid(NETWORK PORT "[clock]\ntime_port = gyro\n"));
	assert_string_equal(messages, "");
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(spelling_and_encoding_change_nothing),
		cmocka_unit_test(an_error_names_file_line_and_cause),
		cmocka_unit_test(ports_are_limited),
		cmocka_unit_test(all_errors_are_listed_with_windows_line_numbers),
		cmocka_unit_test(errors_pass_no_password_and_no_control_code),
		cmocka_unit_test(what_is_no_text_is_refused),
		cmocka_unit_test(a_line_must_carry_its_outputs),
		cmocka_unit_test(that_covers_aiding_and_the_rates_of_inputs),
		cmocka_unit_test(the_udev_name_of_an_attached_port_is_a_source),
		cmocka_unit_test(a_time_port_that_the_modules_clock_cannot_hear_gets_a_warning),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
