// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* True time, which all ports share, and each port's receiver: a pulse on DCD and a ZDA. */
#include <linux/math64.h>
#include <linux/random.h>
#include <linux/time.h>

#include "sim.h"

/* True time runs on evenly. UTC is that plus whole seconds, so that setting it moves no pulse. */
static struct {
	s64 raw_ns;
	s64 true_ns;
	s64 drift_ppb;		/* how fast the raw clock runs against it */
	s64 label_s;
} base;
static DEFINE_SPINLOCK(base_lock);

static s64 scale(s64 value, u32 numerator, u32 denominator)
{
	s64 size = mul_u64_u32_div(abs(value), numerator, denominator);

	return value < 0 ? -size : size;
}

static s64 true_ns_locked(s64 raw_ns)
{
	return base.true_ns + scale(raw_ns - base.raw_ns, NSEC_PER_SEC,
				    NSEC_PER_SEC + base.drift_ppb);
}

static s64 true_second(s64 raw_ns)
{
	guard(spinlock_irqsave)(&base_lock);
	return div_s64(true_ns_locked(raw_ns), NSEC_PER_SEC);
}

static s64 raw_ns_at(s64 second, s64 after_us)
{
	guard(spinlock_irqsave)(&base_lock);
	return base.raw_ns + scale(second * NSEC_PER_SEC + after_us * NSEC_PER_USEC - base.true_ns,
				   NSEC_PER_SEC + base.drift_ppb, NSEC_PER_SEC);
}

void sim_time_init(void)
{
	base.raw_ns = ktime_get_raw_ns();
	base.true_ns = ktime_get_real_ns();
}

s64 sim_time_utc_ns(s64 raw_ns)
{
	guard(spinlock_irqsave)(&base_lock);
	return true_ns_locked(raw_ns) + base.label_s * NSEC_PER_SEC;
}

s64 sim_time_get_drift_ppb(void)
{
	guard(spinlock_irqsave)(&base_lock);
	return base.drift_ppb;
}

void sim_time_set_drift_ppb(s64 drift_ppb)
{
	s64 now_ns = ktime_get_raw_ns();

	guard(spinlock_irqsave)(&base_lock);
	base.true_ns = true_ns_locked(now_ns);
	base.raw_ns = now_ns;
	base.drift_ppb = drift_ppb;
}

void sim_time_set_second(s64 unix_s)
{
	s64 second = true_second(ktime_get_raw_ns());

	guard(spinlock_irqsave)(&base_lock);
	base.label_s = unix_s - second;
}

static void plan_pulse(struct sim_port *port, s64 second)
{
	const s64 *setting = port->setting;
	u32 jitter_ns = setting[SIM_PULSE_JITTER_NS];
	struct sim_gnss *gnss = &port->gnss;

	gnss->echo = false;
	gnss->pulse_second = second;
	gnss->lead_ns = SIM_NEVER;
	if (!setting[SIM_PULSE_WIDTH_US])
		return;
	gnss->lead_ns = raw_ns_at(second, setting[SIM_PULSES_DISPLACED] ?
					  setting[SIM_PULSE_SHIFT_US] : 0);
	if (jitter_ns)
		gnss->lead_ns += (s64)(get_random_u32() % (2 * jitter_ns + 1)) - jitter_ns;
}

static void plan_zda(struct sim_port *port, s64 second)
{
	port->gnss.zda_second = second;
	port->gnss.zda_ns = port->setting[SIM_ZDA] ?
			    raw_ns_at(second, port->setting[SIM_ZDA_DELAY_US]) : SIM_NEVER;
}

void sim_gnss_init(struct sim_port *port)
{
	port->gnss = (struct sim_gnss){ SIM_NEVER, SIM_NEVER, SIM_NEVER, SIM_NEVER };
}

/* After a change of settings. What was already planned keeps its second. */
void sim_gnss_plan(struct sim_port *port, s64 now_ns)
{
	struct sim_gnss *gnss = &port->gnss;
	s64 next = true_second(now_ns) + 1;

	if (!gnss->echo)
		plan_pulse(port, gnss->lead_ns == SIM_NEVER ? next : gnss->pulse_second);
	plan_zda(port, gnss->zda_ns == SIM_NEVER ? next : gnss->zda_second);
	gnss->storm_ns = port->setting[SIM_STORM_HZ] ? now_ns : SIM_NEVER;
}

static void begin_pulse(struct sim_port *port)
{
	s64 shift_ns = abs(port->setting[SIM_PULSE_SHIFT_US]) * NSEC_PER_USEC;
	s64 width_ns = port->setting[SIM_PULSE_WIDTH_US] * NSEC_PER_USEC;
	struct sim_gnss *gnss = &port->gnss;
	bool doubled = false;

	if (!gnss->echo) {
		sim_take_fault(port, SIM_PULSES_DISPLACED);
		if (sim_take_fault(port, SIM_PULSES_DROPPED)) {
			plan_pulse(port, gnss->pulse_second + 1);
			return;
		}
		doubled = sim_take_fault(port, SIM_PULSES_DOUBLED);
	}
	sim_uart_set_dcd(port, !port->setting[SIM_PULSE_INVERTED]);
	gnss->trail_ns = gnss->lead_ns + (doubled ? min(width_ns, shift_ns >> 1) : width_ns);
	if (doubled) {
		gnss->echo = true;
		gnss->lead_ns += shift_ns;
	} else {
		plan_pulse(port, gnss->pulse_second + 1);
	}
}

static void send_zda(struct sim_port *port)
{
	struct sim_gnss *gnss = &port->gnss;
	s64 utc_ns = sim_time_utc_ns(raw_ns_at(gnss->zda_second, USEC_PER_SEC / 2));
	bool ahead = port->setting[SIM_ZDA] == SIM_ZDA_BEFORE_PULSE;
	char text[64];
	struct tm tm;
	int size, i;
	u8 sum = 0;

	time64_to_tm(div_s64(utc_ns, NSEC_PER_SEC) + ahead, 0, &tm);
	size = scnprintf(text, sizeof(text), "$GPZDA,%02d%02d%02d.00,%02d,%02d,%04ld,00,00",
			 tm.tm_hour, tm.tm_min, tm.tm_sec, tm.tm_mday, tm.tm_mon + 1,
			 tm.tm_year + 1900);
	for (i = 1; i < size; i++)
		sum ^= text[i];
	size += scnprintf(text + size, sizeof(text) - size, "*%02X\r\n", sum);
	/* On a wire that is full the sentence is lost, as in a receiver. */
	sim_wire_feed(port, text, size, gnss->zda_ns);
	plan_zda(port, gnss->zda_second + 1);
}

void sim_gnss_run(struct sim_port *port, s64 now_ns)
{
	struct sim_gnss *gnss = &port->gnss;

	if (gnss->trail_ns <= now_ns) {
		sim_uart_set_dcd(port, port->setting[SIM_PULSE_INVERTED]);
		gnss->trail_ns = SIM_NEVER;
	}
	if (gnss->lead_ns <= now_ns)
		begin_pulse(port);
	if (gnss->zda_ns <= now_ns)
		send_zda(port);
	/* Counted from after the interrupt, so that a slow machine still gets some work done */
	if (gnss->storm_ns <= now_ns) {
		sim_uart_set_dcd(port, !port->setting[SIM_DCD]);
		gnss->storm_ns = ktime_get_raw_ns() +
				 NSEC_PER_SEC / 2 / (u32)port->setting[SIM_STORM_HZ];
	}
}

s64 sim_gnss_next_ns(const struct sim_port *port)
{
	const struct sim_gnss *gnss = &port->gnss;

	return min(min(gnss->lead_ns, gnss->trail_ns), min(gnss->zda_ns, gnss->storm_ns));
}
