// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/base.h"
#include "telegram.h"

#define NOON_NS		(1700049600 * SECOND)

static struct navtty_alerts *alerts;
static struct navtty_alert_port *old_port, *new_port;
static int64_t now_ns;
static int fault;

static void pass(int64_t duration_ns)
{
	now_ns += duration_ns;
	navtty_alerts_advance(alerts, now_ns, NOON_NS + now_ns);
}

/* The bodies of the port's sentences that start with @start, each after a space */
static const char *sent(struct navtty_alert_port *port, const char *start)
{
	static char bodies[8192];
	const char *text, *end;
	size_t size, length = 0;

	text = (const char *)navtty_alert_port_take(port, &size);
	bodies[0] = '\0';
	for (end = text + size; text < end;) {
		const char *star = memchr(text, '*', end - text);
		unsigned int checksum = 0;
		char tail[8];

		assert_true(*text == '$' && star && star + 5 - text <= 82);
		for (const char *at = text + 1; at < star; at++)
			checksum ^= (unsigned char)*at;
		snprintf(tail, sizeof(tail), "*%02X\r\n", checksum);
		assert_memory_equal(star, tail, 5);
		if (!strncmp(text + 1, start, strlen(start)))
			length += snprintf(bodies + length, sizeof(bodies) - length, " %.*s",
					   (int)(star - text - 1), text + 1);
		text = star + 5;
	}
	return bodies;
}

static void hear(struct navtty_alert_port *port, const char *body)
{
	assert_true(navtty_alert_port_receive(port, sentence_record(body)));
}

static int set_up(void **state)
{
	now_ns = 0;
	alerts = navtty_alerts_new();
	fault = navtty_alerts_add(alerts, 240, 1, "System fault");
	old_port = navtty_alert_port_new(alerts, NAVTTY_ALERT_ALR, NULL);
	new_port = navtty_alert_port_new(alerts, NAVTTY_ALERT_ALF | NAVTTY_ALERT_HBT, NULL);
	pass(0);
	assert_string_equal(sent(old_port, ""), " HEALR,,,V,V,");
	assert_string_equal(sent(new_port, ""), " HEALC,1,1,1,0 HEHBT,30,A,0");
	return 0;
}

static int tear_down(void **state)
{
	navtty_alert_port_free(old_port);
	navtty_alert_port_free(new_port);
	navtty_alerts_free(alerts);
	return 0;
}

/* + and - raise and clear, h is a heartbeat, . is a second, and the rest are ACN commands. */
static void act(const char *steps)
{
	char command[64];

	for (; *steps; steps++) {
		snprintf(command, sizeof(command), "IIACN,120000.00,,240,1,%c,C", *steps);
		if (*steps == '+' || *steps == '-')
			navtty_alerts_set_condition(alerts, fault, *steps == '+');
		else if (*steps == '.')
			pass(SECOND);
		else
			hear(new_port, *steps == 'h' ? "IIHBT,5,A,1" : command);
	}
}

static void every_state_answers_every_event(void **state)
{
	static const char events[] = "+-ASOQ";
	/* The state after each event; ! is a refusal, and a blank no answer. */
	static const struct {
		const char *way, *after;
	} rows[] = {
		{ "h", "V !!!N" },
		{ "h+", " UASOV" },
		{ "h+S", " UA!OS" },
		{ "h+A", " N!!OA" },
		{ "h+O", " N!!!O" },
		{ "h+-", "V N!!U" },
	};

	for (size_t row = 0; row < ARRAY_SIZE(rows); row++) {
		for (size_t i = 0; events[i]; i++) {
			char after = rows[row].after[i], event[] = { events[i], '\0' }, wanted[64];
			int before;

			act(rows[row].way);
			before = navtty_alerts_get_state(alerts, fault);
			sent(new_port, "");
			act(event);
			if (after == '!')
				snprintf(wanted, sizeof(wanted), " HEARC,120000.00,,240,1,%s",
					 event);
			else
				snprintf(wanted, sizeof(wanted), ",B,W,%c,,240,1,", after);
			if (after == ' ')
				assert_string_equal(sent(new_port, ""), "");
			else
				assert_non_null(strstr(sent(new_port, ""), wanted));
			assert_int_equal(navtty_alerts_get_state(alerts, fault),
					 strchr("! ", after) ? before : after);
			tear_down(state);
			set_up(state);
		}
	}
}

static void silence_lasts_thirty_seconds(void **state)
{
	act("+..S");
	assert_string_equal(sent(new_port, ""),
			    " HEALF,1,1,1,120000.00,B,W,V,,240,1,1,0,System fault"
			    " HEALF,1,1,1,120002.00,B,W,S,,240,1,2,0,System fault");
	pass(30 * SECOND - 1);
	assert_string_equal(sent(new_port, ""), " HEALC,1,1,1,1,,240,1,2 HEHBT,30,V,1");
	assert_int_equal(navtty_alerts_get_deadline(alerts), 32 * SECOND);
	pass(1);
	assert_string_equal(sent(new_port, ""),
			    " HEALF,1,1,1,120032.00,B,W,V,,240,1,3,0,System fault");
}

static void counters_wrap_to_one(void **state)
{
	char wanted[80];

	assert_int_equal(navtty_alerts_set_escalation(alerts, 90 * SECOND), 0);
	act("+");
	sent(new_port, "");
	for (int i = 0; i < 100; i++) {
		pass(90 * SECOND - 1);
		assert_string_equal(sent(new_port, "HEALF"), "");
		pass(1);
		snprintf(wanted, sizeof(wanted), " HEALF,1,1,1,120000.00,B,W,V,,240,1,%d,%d,%s",
			 (i + 1) % 99 + 1, i % 9 + 1, "System fault");
		assert_string_equal(sent(new_port, "HEALF"), wanted);
	}
	act("A");
	sent(new_port, "");
	pass(1000 * SECOND);
	assert_string_equal(sent(new_port, "HEALF"), "");
	act("-+");
	assert_non_null(strstr(sent(new_port, ""), ",V,,240,1,5,0,"));
}

static void transfer_depends_on_the_managers_heartbeat(void **state)
{
	act("+O");
	assert_string_equal(sent(new_port, "HEARC"), " HEARC,120000.00,,240,1,O");
	hear(old_port, "IIHBT,5,A,1");
	hear(new_port, "IIACK,");
	act("O");
	assert_int_equal(navtty_alerts_get_state(alerts, fault), 'V');

	act("hO.....h..........");
	assert_int_equal(navtty_alerts_get_state(alerts, fault), 'O');
	assert_int_equal(navtty_alert_port_get_heartbeat(new_port), NAVTTY_HEARTBEAT_OK);
	act(".");
	assert_int_equal(navtty_alerts_get_state(alerts, fault), 'V');
	assert_int_equal(navtty_alert_port_get_heartbeat(new_port), NAVTTY_HEARTBEAT_LOST);

	act("hO");
	hear(new_port, "IIHBT,5,V,2");
	assert_int_equal(navtty_alerts_get_state(alerts, fault), 'V');
	assert_int_equal(navtty_alert_port_get_heartbeat(new_port), NAVTTY_HEARTBEAT_FAULT);

	act("hO");
	navtty_alert_port_free(new_port);
	new_port = NULL;
	assert_int_equal(navtty_alerts_get_state(alerts, fault), 'V');
}

static void alr_follows_condition_and_ack(void **state)
{
	act(".+");
	assert_string_equal(sent(old_port, ""), " HEALR,120001.00,240,A,V,System fault");
	act(".S");
	hear(old_port, "IIACK,241");
	assert_string_equal(sent(old_port, ""), "");
	hear(old_port, "IIACK,240");
	assert_string_equal(sent(old_port, ""), " HEALR,120002.00,240,A,A,System fault");
	assert_non_null(strstr(sent(new_port, ""), ",W,A,"));
	pass(28 * SECOND);
	assert_string_equal(sent(old_port, ""), " HEALR,120002.00,240,A,A,System fault");
	act("-");
	assert_string_equal(sent(old_port, ""), " HEALR,120030.00,240,V,A,System fault");
	pass(30 * SECOND);
	assert_string_equal(sent(old_port, ""), " HEALR,,,V,V,");

	act("+");
	sent(old_port, "");
	act("-");
	assert_string_equal(sent(old_port, ""), " HEALR,120100.00,240,V,V,System fault");
	hear(old_port, "IIACK,240");
	assert_string_equal(sent(old_port, ""), " HEALR,120100.00,240,V,A,System fault");
}

static void identifiers_are_compared_as_numbers(void **state)
{
	int power = navtty_alerts_add(alerts, 99, 1, "Power");

	navtty_alerts_set_condition(alerts, power, true);
	hear(old_port, "HEACK,99");
	assert_string_equal(sent(old_port, ""),
			    " HEALR,120000.00,099,A,V,Power HEALR,120000.00,099,A,A,Power");
	hear(old_port, "HEACK,099");
	assert_string_equal(sent(old_port, ""), " HEALR,120000.00,099,A,A,Power");
	assert_int_equal(navtty_alerts_acknowledge(alerts, power), -1);
	assert_int_equal(errno, EALREADY);
}

static void bad_commands_are_refused(void **state)
{
	static const char *const rows[][2] = {
		{ "IIACN,,,240,2,A,C", " HEARC,120000.00,,240,2,A" },
		{ "IIACN,,,241,1,A,C", " HEARC,120000.00,,241,1,A" },
		{ "IIACN,,ABC,240,1,A,C", " HEARC,120000.00,ABC,240,1,A" },
		{ "IIACN,,,240,1,A,R", " HEARC,120000.00,,240,1,A" },
		{ "IIACN,,,240,1,X,C", " HEARC,120000.00,,240,1,X" },
		{ "IIACN,,,24x,1,A,C", " HEARC,120000.00,,24x,1,A" },
		{ "IIACN,,,0,0,A,C", " HEARC,120000.00,,0,0,A" },
		{ "IIACN,", " HEARC,120000.00,,,," },
	};

	act("+");
	sent(new_port, "");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		hear(new_port, rows[i][0]);
		assert_string_equal(sent(new_port, ""), rows[i][1]);
	}
	navtty_alert_port_receive(new_port, text_record("$IIACN,,,240,1,A,C*?0\r\n"));
	hear(new_port, "IIACK,240");
	hear(old_port, "IIACN,,,240,1,A,C");
	assert_false(navtty_alert_port_receive(old_port, text_record("$IIACK,240*00\r\n")));
	assert_false(navtty_alert_port_receive(old_port, sentence_record("HEHDT,1.0,T")));
	assert_int_equal(navtty_alerts_get_state(alerts, fault), 'V');
}

static void a_long_list_is_split_and_silenced_at_once(void **state)
{
	for (int instance = 1; instance <= 5; instance++)
		navtty_alerts_set_condition(alerts, navtty_alerts_add(alerts, 300, instance, "x"),
					    true);
	pass(10 * SECOND);
	hear(new_port, "IIACN,,,0,0,S,C");
	pass(20 * SECOND);
	assert_string_equal(sent(new_port, "HEALC"),
			    " HEALC,2,1,1,4,,300,1,2,,300,2,2,,300,3,2,,300,4,2"
			    " HEALC,2,2,1,1,,300,5,2");
	assert_int_equal(navtty_alerts_get_state(alerts, navtty_alerts_add(alerts, 300, 5, "x")),
			 'S');
	assert_int_equal(navtty_alerts_remove(alerts, navtty_alerts_add(alerts, 300, 5, "x")), 0);
	assert_string_equal(sent(new_port, ""), " HEALF,1,1,1,120030.00,B,W,N,,300,5,3,0,x");
}

static void heartbeats_keep_their_beat(void **state)
{
	char wanted[32];

	for (int i = 1; i < 12; i++) {
		assert_int_equal(navtty_alerts_get_deadline(alerts), 30 * SECOND * i);
		pass(30 * SECOND * i + 7 * MS - now_ns);
		snprintf(wanted, sizeof(wanted), " HEHBT,30,A,%d", i % 10);
		assert_string_equal(sent(new_port, "HEHBT"), wanted);
	}
}

static void text_cannot_break_a_sentence(void **state)
{
	fault = navtty_alerts_add(alerts, 1, 1,
				  "a,b*c$\r\n and on and on and on and on and on and on");
	act("+");
	assert_string_equal(sent(old_port, ""), " HEALR,120000.00,001,A,V,"
			    "a^2Cb^2Ac^24^0D^0A and on and on and on and on and o");
	assert_null(navtty_alert_port_new(alerts, NAVTTY_ALERT_ALR, "H,"));
}

#define ALERT_TEST(name)	cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		ALERT_TEST(every_state_answers_every_event),
		ALERT_TEST(silence_lasts_thirty_seconds),
		ALERT_TEST(counters_wrap_to_one),
		ALERT_TEST(transfer_depends_on_the_managers_heartbeat),
		ALERT_TEST(alr_follows_condition_and_ack),
		ALERT_TEST(identifiers_are_compared_as_numbers),
		ALERT_TEST(bad_commands_are_refused),
		ALERT_TEST(a_long_list_is_split_and_silenced_at_once),
		ALERT_TEST(heartbeats_keep_their_beat),
		ALERT_TEST(text_cannot_break_a_sentence),
	};

	return cmocka_run_group_tests_name("alerts", tests, NULL, NULL);
}
