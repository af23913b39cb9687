// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The engine on a clock of the test's own. Sensors speak UDP, and outputs are published. */
#include <endian.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/un.h>
#include <unistd.h>

#include "engine/engine.h"
#include "telegram.h"

#define NOON_NS		(1700049600 * SECOND)
#define PATIENCE_MS	60000
#define MESSAGES_MAX	4096

enum { FIRST, SECOND_SENSOR, SENSORS };

static struct navtty_engine *engine;
static struct navtty_sink *sensors[SENSORS];
static unsigned int udp_ports[SENSORS];
static int64_t now_ns, utc_offset_ns;

static struct message {
	int64_t time_ns;
	char topic[32];
	char text[400];
} messages[MESSAGES_MAX];
static int message_count;

static int64_t tell_time(void *data, int64_t *utc_ns)
{
	*utc_ns = now_ns + utc_offset_ns;
	return now_ns;
}

static void keep(void *data, const char *topic, const void *bytes, size_t size, bool retain)
{
	struct message *message = &messages[message_count];

	if (retain)
		return;
	assert_true(++message_count < MESSAGES_MAX);
	message->time_ns = now_ns;
	snprintf(message->topic, sizeof(message->topic), "%s", topic);
	assert_true(size < sizeof(message->text));
	*(char *)mempcpy(message->text, bytes, size) = '\0';
}

static int count(const char *topic, const char *part)
{
	int found = 0;

	for (int i = 0; i < message_count; i++)
		found += !strcmp(messages[i].topic, topic) && strstr(messages[i].text, part);
	return found;
}

static const char *last(const char *topic)
{
	for (int i = message_count - 1; i >= 0; i--)
		if (!strcmp(messages[i].topic, topic))
			return messages[i].text;
	return "";
}

static void step(void)
{
	assert_int_equal(navtty_engine_step(engine), 0);
}

/* Real time passes, and the engine's does not. */
static void step_when_ready(void)
{
	struct pollfd ready = { .fd = navtty_engine_get_fd(engine), .events = POLLIN };

	assert_int_equal(poll(&ready, 1, PATIENCE_MS), 1);
	step();
}

static void pass(int64_t duration_ns)
{
	for (int64_t end_ns = now_ns + duration_ns; now_ns < end_ns;) {
		now_ns += MS;
		step();
	}
}

static void reconfigure(const char *first_keys, const char *rest)
{
	struct navtty_config *config;
	char text[2048];

	snprintf(text, sizeof(text),
		 "[daemon]\ncontrol = off\n[mqtt]\nhost = localhost\n"
		 "[port first]\nsource = udp:%u\n%s%s\n"
		 "[port second]\nsource = udp:%u\nformat = tss1 auto\nsilence_s = off\n%s",
		 udp_ports[FIRST], strstr(first_keys, "format") ? "" : "format = tss1 auto\n",
		 first_keys, udp_ports[SECOND_SENSOR], rest);
	config = navtty_config_parse("test", text, strlen(text), NULL, NULL);
	if (!config)
		fail_msg("%s", navtty_last_error());
	assert_int_equal(navtty_engine_configure(engine, config), 0);
	while (strstr(navtty_engine_get_status(engine), "\"closed\""))
		step_when_ready();
}

/* As free_port() of vessel_rig.py. A claim stays open until the program ends. */
static bool claim_port(unsigned int port)
{
	struct sockaddr_in address = { AF_INET, htons(port), { htonl(INADDR_LOOPBACK) } };
	int claim = socket(AF_UNIX, SOCK_STREAM, 0), probe = socket(AF_INET, SOCK_DGRAM, 0);
	struct sockaddr_un name = { AF_UNIX };
	size_t size = offsetof(struct sockaddr_un, sun_path) +
		      sprintf(name.sun_path, "%cnavtty-test-%u", '\0', port);
	bool claimed = !bind(claim, (struct sockaddr *)&name, size) &&
		       !bind(probe, (struct sockaddr *)&address, sizeof(address));

	close(probe);
	if (!claimed)
		close(claim);
	return claimed;
}

static unsigned int free_port(void)
{
	static unsigned int port = 20000;

	while (!claim_port(port))
		assert_true(++port < 32768);
	return port++;
}

static int set_up(void **state)
{
	char name[32];

	for (int i = 0; i < SENSORS; i++) {
		udp_ports[i] = free_port();
		snprintf(name, sizeof(name), "udp:%u", udp_ports[i]);
		sensors[i] = navtty_sink_open(name);
	}
	now_ns = 1000 * SECOND;
	utc_offset_ns = NOON_NS - now_ns;
	message_count = 0;
	engine = navtty_engine_new(NULL, NULL);
	navtty_engine_set_time(engine, tell_time, NULL);
	navtty_engine_set_publisher(engine, keep, NULL);
	return 0;
}

static int tear_down(void **state)
{
	navtty_engine_free(engine);
	for (int i = 0; i < SENSORS; i++)
		navtty_sink_close(sensors[i]);
	return 0;
}

static void say_bytes(int sensor, const void *bytes, size_t size)
{
	const struct nt_port *port = engine->plan->ports[sensor];
	u64 heard = port->frames + port->rejected_bytes;

	assert_int_equal(navtty_sink_write(sensors[sensor], bytes, size), 0);
	while (port->frames + port->rejected_bytes == heard)
		step_when_ready();
}

/* A TSS1, or the body of a sentence */
static void say(int sensor, const char *text)
{
	char line[128];
	size_t size;
	const u8 *raw;

	snprintf(line, sizeof(line), "%s\r\n", text);
	raw = navtty_record_get_raw(*text == ':' ? text_record(line) : sentence_record(text),
				    &size);
	say_bytes(sensor, raw, size);
}

/* For @duration_ns, each sensor that has a text says it at 50 Hz. */
static void talk(const char *first, const char *second, int64_t duration_ns)
{
	for (; duration_ns > 0; duration_ns -= 20 * MS) {
		if (first)
			say(FIRST, first);
		if (second)
			say(SECOND_SENSOR, second);
		pass(20 * MS);
	}
}

static void assert_has(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("\"%s\" lacks \"%s\"", text, part);
}

static void ticks_lie_on_utc_and_survive_its_steps(void **state)
{
	utc_offset_ns += 130 * MS;
	reconfigure("", "[output o]\nto = mqtt:o\nformat = zda\nrate_hz = 4");
	pass(SECOND);
	assert_int_equal(message_count, 4);
	assert_has(messages[0].text, "ZDA,120000.25,15,11,2023");
	assert_has(messages[3].text, "ZDA,120001.00,");
	utc_offset_ns -= 3600 * SECOND + 3 * MS;
	pass(SECOND);
	assert_int_equal(message_count, 8);
	assert_has(last("o"), "ZDA,110002.00,");
}

static void missed_ticks_are_counted_and_not_made_up(void **state)
{
	reconfigure("", "[output o]\nto = mqtt:o\nformat = zda\nrate_hz = 10");
	now_ns += SECOND;
	step();
	assert_int_equal(message_count, 1);
	assert_has(navtty_engine_get_status(engine), "\"dropped\":9");
}

/* 2 m times sin 30 degrees is 1 m, on top of the sensor's 0.25 m. */
static void lever_arms_reach_the_output(void **state)
{
	reconfigure("forward_m = -1",
		    "[point bow]\nforward_m = 1\n[point port]\nforward_m = -1\nstarboard_m = -2\n"
		    "[output bow]\nto = mqtt:bow\nformat = tss1\npoint = bow\nrate_hz = 10\n"
		    "[output port]\nto = mqtt:port\nformat = tss1\npoint = port\nrate_hz = 10");
	talk(":000000  0025H 0000  3000", NULL, 300 * MS);
	assert_has(last("bow"), "  0125H 0000  3000");
	assert_has(last("port"), "  0025H 0000  3000");
	talk(":000000  0025H-3000  0000", NULL, 300 * MS);
	assert_has(last("bow"), "  0025H-3000  0000");
	assert_has(last("port"), " -0075H-3000  0000");
}

/* The heading grows by 10 degrees a second, and is 30 ms old when it comes. */
static void output_is_carried_to_the_instant_of_sending(void **state)
{
	char text[32];

	reconfigure("latency_ms = 30\nmount_heading_deg = 1",
		    "[output o]\nto = mqtt:o\nformat = hdt\nrate_hz = 1");
	for (int i = 0; i < 20; i++) {
		snprintf(text, sizeof(text), "HEHDT,%.1f,T", 100 + i * 0.5);
		say(FIRST, text);
		pass(50 * MS);
	}
	assert_has(last("o"), "HDT,109.30");
}

static void stale_data_is_flagged_or_stopped(void **state)
{
	reconfigure("stale_ms = 200",
		    "[output flag]\nto = mqtt:flag\nformat = ths\nrate_hz = 10\n"
		    "[output stop]\nto = mqtt:stop\nformat = ths\nrate_hz = 10\nstale = stop");
	talk("HETHS,42.00,A", NULL, 200 * MS);
	assert_int_equal(count("stop", "THS,42.00"), 2);
	pass(200 * MS);
	message_count = 0;
	pass(SECOND);
	assert_int_equal(count("flag", "THS,,V"), 10);
	assert_int_equal(message_count, 10);
}

static void priority_fails_over_and_back_and_from_narrows_it(void **state)
{
	reconfigure("", "[priority]\nheading = second first\n"
		    "[output any]\nto = mqtt:any\nformat = hdt\nrate_hz = 10\n"
		    "[output one]\nto = mqtt:one\nformat = hdt\nrate_hz = 10\nfrom = first");
	talk("HETHS,10.00,A", "HETHS,20.00,A", 200 * MS);
	assert_has(last("any"), "HDT,20.0");
	assert_has(last("one"), "HDT,10.0");
	talk("HETHS,10.00,A", "HETHS,20.00,V", 200 * MS);
	assert_has(last("any"), "HDT,10.0");
	assert_has(navtty_engine_get_status(engine), "\"text\":\"second fault\"");
	talk("HETHS,10.00,A", "HETHS,20.00,A", 200 * MS);
	assert_has(last("any"), "HDT,20.0");
}

static void on_input_sends_once_per_cycle_of_the_supplier(void **state)
{
	reconfigure("", "[output o]\nto = mqtt:o\nformat = ths\non_input = first second");
	for (int i = 0; i < 10; i++) {
		say(FIRST, "HETHS,10.00,A");
		assert_int_equal(message_count, i + 1);
		say(FIRST, "HEHDT,10.00,T");
		say(FIRST, "HEROT,0.0,A");
		talk(NULL, "HETHS,20.00,A", 20 * MS);
	}
	assert_int_equal(count("o", "THS,10.00"), message_count);
	talk(NULL, "HETHS,20.00,A", SECOND);
	message_count = 0;
	talk(NULL, "HETHS,20.00,A", 200 * MS);
	assert_int_equal(count("o", "THS,20.00"), 10);
	talk(NULL, "HETHS,,V", 200 * MS);
	assert_int_equal(count("o", "THS,,V"), 10);
}

static void a_sensor_is_not_aided_with_its_own_data(void **state)
{
	struct pollfd answer = { .fd = sensors[FIRST]->fd, .events = POLLIN };
	char text[128] = "";

	reconfigure("", "[output o]\nto = port:first\nformat = hdt\nrate_hz = 10\nstale = stop");
	talk("HETHS,10.00,A", NULL, 300 * MS);
	talk("HETHS,10.00,A", "HETHS,20.00,A", 100 * MS);
	assert_int_equal(poll(&answer, 1, PATIENCE_MS), 1);
	assert_true(read(answer.fd, text, sizeof(text) - 1) > 0);
	assert_has(text, "HDT,20.0");
}

/* The far end of a serial line, whose device is its ptsname() */
static int open_cable(void)
{
	int master = posix_openpt(O_RDWR | O_NOCTTY);

	assert_int_equal(unlockpt(master), 0);
	return master;
}

static void read_until(int master, const char *wanted)
{
	struct pollfd ready = { .fd = master, .events = POLLIN };
	char got[1024] = "";

	while (!strstr(got, wanted))
		if (poll(&ready, 1, PATIENCE_MS) != 1 ||
		    read(master, got + strlen(got), sizeof(got) - 1 - strlen(got)) <= 0)
			fail_msg("\"%s\" lacks \"%s\"", got, wanted);
}

/* At 4800 baud the 27 bytes of a TSS1 take 56.25 ms. */
static void a_telegram_that_waits_for_its_line_is_made_when_it_can_leave(void **state)
{
	int master = open_cable();
	char text[256];

	snprintf(text, sizeof(text), "[output a]\nto = %1$s,4800\nformat = tss1\nrate_hz = 1\n"
		 "[output b]\nto = %1$s,4800\nformat = zda\nrate_hz = 1", ptsname(master));
	reconfigure("", text);
	talk(":000000  0025H 0100  0200", NULL, SECOND + 40 * MS);
	assert_int_equal(engine->plan->outputs[0]->sent, 1);
	assert_int_equal(engine->plan->outputs[1]->sent, 0);
	pass(16 * MS);
	read_until(master, "ZDA,120001.06,");
	close(master);
}

/* At 300 baud the first report and the first alert keep the line busy for 5 s. */
static void an_alert_waits_for_a_busy_line(void **state)
{
	int master = open_cable();
	char text[256];

	snprintf(text, sizeof(text), "[output o]\nto = %s,300\nalerts = alr alf", ptsname(master));
	reconfigure("silence_s = 0.1", text);
	pass(500 * MS);
	assert_int_equal(navtty_engine_acknowledge(engine, 300), 0);
	pass(6 * SECOND);
	assert_has(navtty_engine_get_status(engine), "\"dropped\":0");
	read_until(master, ",B,W,A,,300,");
	close(master);
}

static void forwarding_chooses_converts_and_names_topics(void **state)
{
	reconfigure("", "[output a]\nto = mqtt:raw\nformat = raw\nforward = all\ntypes = rot\n"
		    "[output b]\nto = mqtt:new\nformat = hdt\ntalker = in\nforward = second");
	for (int i = 0; i < 5; i++) {
		say(FIRST, "HEROT,6.0,A");
		talk("HETHS,10.00,A", "HETHS,20.00,A", 20 * MS);
	}
	assert_int_equal(count("raw/first/rot", "$HEROT,6.0,A*2D\r\n"), 5);
	assert_in_range(count("new/second/ths", "$INHDT,20.0"), 4, 5);
	assert_in_range(message_count, 9, 10);
}

/* The rate of turn is 60 degrees a minute for a quarter of each second, and else 0. */
static void averaging_covers_the_time_between_telegrams(void **state)
{
	reconfigure("", "[output o]\nto = mqtt:o\nformat = rot\nrate_hz = 1\naverage = yes");
	for (int i = 0; i < 400; i++) {
		say(FIRST, i % 200 >= 100 && i % 200 < 150 ? "HEROT,60.0,A" : "HEROT,0.0,A");
		say(FIRST, "HETHS,10.00,A");
		pass(5 * MS);
	}
	assert_has(last("o"), "ROT,15.0");
}

/* The vessel is level, and turns at @rate_dps for the next 5 ms. */
static void turn(int rate_dps)
{
	char text[32];

	snprintf(text, sizeof(text), "HEROT,%d.0,A", 60 * rate_dps);
	say(FIRST, text);
	say(FIRST, "HETHS,10.00,A");
	say(FIRST, ":000000  0000H 0000  0000");
	pass(5 * MS);
}

/* The last telegram's heading rate is a big-endian float at byte 34. */
static double tah_heading_rate_dps(const char *topic)
{
	union { u32 bits; float value; } rate;

	memcpy(&rate, last(topic) + 34, sizeof(rate));
	rate.bits = be32toh(rate.bits);
	return rate.value;
}

/* At its cut-off, a quarter of 200 Hz, the filter passes 0.707 and lags by one sample. */
static void tah_bin_smt_is_low_passed_at_50_hz_unless_told(void **state)
{
	static const int wave[] = { 0, 1, 0, -1 };

	reconfigure("", "[output a]\nto = mqtt:smt\nformat = tah-bin-smt\nrate_hz = 200\n"
		    "[output b]\nto = mqtt:off\nformat = tah-bin-smt\nrate_hz = 200\nlowpass_hz = off\n"
		    "[output c]\nto = mqtt:plain\nformat = tah-bin\nrate_hz = 200");
	for (int i = 0; i < 44; i++) {
		turn(wave[i % 4]);
		if (i < 40)
			continue;
		assert_near(tah_heading_rate_dps("smt"), M_SQRT1_2 * wave[(i - 1) % 4], 1e-5);
		assert_near(tah_heading_rate_dps("off"), wave[i % 4], 1e-5);
		assert_near(tah_heading_rate_dps("plain"), wave[i % 4], 1e-5);
	}
}

/* 3 degrees a second for half the time are 1.5, which is 3,277 counts of 30 / 65,536. */
static void bmt2_is_averaged_unless_told(void **state)
{
	int layout = memfd_create("layout", 0);
	char text[400];

	dprintf(layout, "order = big\nfield = rate_z as=heading_rate_dps\nfield = counter\n"
		"field = heading\nfield = roll\nfield = pitch\nfield = heave\nfield = status\n"
		"field = rate_x optional\nfield = rate_y optional\nfield = acceleration_x optional\n"
		"field = acceleration_y optional\nfield = acceleration_z optional\n");
	snprintf(text, sizeof(text),
		 "[output a]\nto = mqtt:mean\nformat = bmt2,layout=/proc/self/fd/%1$d\nrate_hz = 10\n"
		 "[output b]\nto = mqtt:last\nformat = bmt2,layout=/proc/self/fd/%1$d\nrate_hz = 10\n"
		 "average = no", layout);
	reconfigure("", text);
	for (int i = 0; i < 40; i++)
		turn(i % 20 < 10 ? 0 : 3);
	assert_memory_equal(last("mean"), "\x7e\x0c\xcd", 3);
	assert_memory_equal(last("last"), "\x7e\x19\x9a", 3);
	close(layout);
}

static double low_pass_gain(double frequency_hz)
{
	struct navtty_record *record = navtty_record_new();
	static struct nt_filter filter;
	double power = 0;

	nt_filter_init(&filter, 200, 5, false);
	for (int i = 0; i < 800; i++) {
		navtty_record_set(record, NAVTTY_Q_ROLL_RATE_DPS,
				  cos(2 * M_PI * frequency_hz * i / 200));
		nt_filter_add(&filter, record);
		nt_filter_apply(&filter, record);
		power += i < 400 ? 0 : pow(value_of(record, NAVTTY_Q_ROLL_RATE_DPS), 2) / 400;
	}
	navtty_record_free(record);
	return sqrt(power * (frequency_hz ? 2 : 1));
}

/* Its gain is 1 / sqrt(1 + r^4), r = tan(pi f / fs) / tan(pi fc / fs). */
static void the_low_pass_is_a_butterworth(void **state)
{
	assert_near(low_pass_gain(0), 1, 1e-6);
	assert_near(low_pass_gain(5), M_SQRT1_2, 1e-6);
	assert_near(low_pass_gain(50), 0.0061939, 1e-6);
}

static void silence_raises_an_alert_that_a_reload_keeps(void **state)
{
	const char *output = "[output o]\nto = mqtt:o\nalerts = alr\nanswers = second";

	reconfigure("silence_s = 2", output);
	talk("HETHS,10.00,A", NULL, 100 * MS);
	pass(1900 * MS);
	assert_int_equal(count("o", ",300,"), 0);
	pass(200 * MS);
	assert_has(last("o"), "$HEALR,120002.10,300,A,V,first silent*");
	say(SECOND_SENSOR, "IIACK,300");
	assert_has(last("o"), ",300,A,A,");
	reconfigure("silence_s = 2\ndown_m = 1", output);
	pass(200 * MS);
	assert_has(navtty_engine_get_status(engine), "{\"id\":300,\"state\":\"acknowledged\"");
	talk("HETHS,10.00,A", NULL, 200 * MS);
	assert_has(navtty_engine_get_status(engine), "\"alerts\":[]");
}

static void answers_count_on_a_port_that_names_another_format(void **state)
{
	reconfigure("format = tss1\nsilence_s = 0.1",
		    "[output o]\nto = mqtt:o\nalerts = alr\nanswers = first");
	pass(300 * MS);
	say(FIRST, "IIACK,300");
	assert_has(last("o"), ",300,A,A,");
}

static void a_missing_heartbeat_and_clock_raise_alerts(void **state)
{
	reconfigure("silence_s = off",
		    "[clock]\ntime_port = first\n"
		    "[output o]\nto = mqtt:o\nalerts = hbt\nanswers = first");
	say(FIRST, "IIHBT,5,A,0");
	pass(4 * SECOND);
	assert_has(navtty_engine_get_status(engine), "\"alerts\":[]");
	pass(28 * SECOND);
	assert_has(navtty_engine_get_status(engine), "\"text\":\"o heartbeat lost\"");
	assert_has(navtty_engine_get_status(engine), "\"text\":\"clock lost\"");
	assert_int_equal(count("o", "$HEHBT,"), 2);
}

static void a_reload_keeps_the_schedule_and_the_vessels_data(void **state)
{
	const char *output = "[output o]\nto = mqtt:o\nformat = hdt\nrate_hz = 10";

	reconfigure("", output);
	talk("HETHS,10.00,A", NULL, 180 * MS);
	reconfigure("mount_heading_deg = 4", output);
	pass(20 * MS);
	assert_int_equal(message_count, 2);
	assert_has(last("o"), "6.0");
	assert_has(navtty_engine_get_status(engine), "\"sent\":2");
}

#define engine_test(name)	cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	static const struct CMUnitTest tests[] = {
		engine_test(ticks_lie_on_utc_and_survive_its_steps),
		engine_test(missed_ticks_are_counted_and_not_made_up),
		engine_test(lever_arms_reach_the_output),
		engine_test(output_is_carried_to_the_instant_of_sending),
		engine_test(stale_data_is_flagged_or_stopped),
		engine_test(priority_fails_over_and_back_and_from_narrows_it),
		engine_test(on_input_sends_once_per_cycle_of_the_supplier),
		engine_test(a_sensor_is_not_aided_with_its_own_data),
		engine_test(a_telegram_that_waits_for_its_line_is_made_when_it_can_leave),
		engine_test(an_alert_waits_for_a_busy_line),
		engine_test(forwarding_chooses_converts_and_names_topics),
		engine_test(averaging_covers_the_time_between_telegrams),
		engine_test(tah_bin_smt_is_low_passed_at_50_hz_unless_told),
		engine_test(bmt2_is_averaged_unless_told),
		cmocka_unit_test(the_low_pass_is_a_butterworth),
		engine_test(silence_raises_an_alert_that_a_reload_keeps),
		engine_test(answers_count_on_a_port_that_names_another_format),
		engine_test(a_missing_heartbeat_and_clock_raise_alerts),
		engine_test(a_reload_keeps_the_schedule_and_the_vessels_data),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
