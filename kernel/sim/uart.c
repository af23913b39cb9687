// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The driver, as serial_core sees it. It keeps the 8250's habits, the awkward
 * ones too: errors are passed on only if termios asks, and DCD interrupts only
 * while modem-status interrupts are on.
 */
#include <linux/serial_reg.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "../compat.h"
#include "sim.h"

static struct sim_port *to_sim(struct uart_port *uart)
{
	return container_of(uart, struct sim_port, uart);
}

void sim_uart_overrun(struct sim_port *port)
{
	struct uart_port *uart = &port->uart;

	uart->icount.overrun++;
	if (!(uart->ignore_status_mask & UART_LSR_OE) &&
	    !tty_insert_flip_char(&uart->state->port, 0, TTY_OVERRUN))
		uart->icount.buf_overrun++;
}

void sim_uart_receive(struct sim_port *port, u8 byte, bool garbled)
{
	struct uart_port *uart = &port->uart;
	unsigned int status = UART_LSR_DR;
	u8 flag = TTY_NORMAL;

	if (sim_take_fault(port, SIM_OVERRUNS)) {
		sim_uart_overrun(port);
		return;
	}
	if (sim_take_fault(port, SIM_BREAKS)) {
		uart->icount.brk++;
		status |= UART_LSR_BI;
		byte = 0;
	} else if (sim_take_fault(port, SIM_PARITY_ERRORS)) {
		uart->icount.parity++;
		status |= UART_LSR_PE;
	} else if (garbled || sim_take_fault(port, SIM_FRAMING_ERRORS)) {
		uart->icount.frame++;
		status |= UART_LSR_FE;
	}
	uart->icount.rx++;

	status &= uart->read_status_mask;
	if (status & UART_LSR_BI)
		flag = TTY_BREAK;
	else if (status & UART_LSR_PE)
		flag = TTY_PARITY;
	else if (status & UART_LSR_FE)
		flag = TTY_FRAME;
	uart_insert_char(uart, status, UART_LSR_OE, byte & port->data_mask, flag);
}

void sim_uart_set_dcd(struct sim_port *port, bool active)
{
	if (active == port->setting[SIM_DCD])
		return;
	port->setting[SIM_DCD] = active;
	if (!port->modem_interrupts)
		return;
	uart_handle_dcd_change(&port->uart, active);
	wake_up_interruptible(&port->uart.state->port.delta_msr_wait);
}

void sim_uart_set_cts(struct sim_port *port, bool active)
{
	if (active == port->setting[SIM_CTS])
		return;
	port->setting[SIM_CTS] = active;
	if (!port->modem_interrupts)
		return;
	uart_handle_cts_change(&port->uart, active);
	wake_up_interruptible(&port->uart.state->port.delta_msr_wait);
}

/* Returns how many bytes the host had for the transmitter's FIFO. */
u32 sim_uart_load_fifo(struct sim_port *port, u8 *fifo)
{
	struct uart_port *uart = &port->uart;
	u32 count = 0;

	if (uart->x_char) {
		fifo[count++] = uart->x_char;
		uart->icount.tx++;
		uart->x_char = 0;
	}
	if (uart_tx_stopped(uart))
		return count;
	while (count < SIM_TX_FIFO && uart_fifo_get(uart, fifo + count))
		fifo[count++] &= port->data_mask;
	if (count && nt_uart_tx_pending(uart) < WAKEUP_CHARS)
		uart_write_wakeup(uart);
	return count;
}

static unsigned int sim_tx_empty(struct uart_port *uart)
{
	return READ_ONCE(to_sim(uart)->tx.fifo_count) ? 0 : TIOCSER_TEMT;
}

static void sim_start_tx(struct uart_port *uart)
{
	struct sim_port *port = to_sim(uart);

	if (!port->open)
		return;
	port->tx.running = true;
	port->tx.request_ns = ktime_get_raw_ns();
	sim_wire_transmit(port, port->tx.request_ns);
	sim_arm_timer(port);
}

static void sim_stop_tx(struct uart_port *uart)
{
	to_sim(uart)->tx.running = false;
}

static void sim_stop_rx(struct uart_port *uart)
{
	to_sim(uart)->receiving = false;
}

static void sim_set_mctrl(struct uart_port *uart, unsigned int lines)
{
	s64 *setting = to_sim(uart)->setting;
	bool dtr = lines & TIOCM_DTR, rts = lines & TIOCM_RTS;

	if (dtr != setting[SIM_DTR] || rts != setting[SIM_RTS])
		setting[SIM_MODEM_CHANGED_NS] = ktime_get_raw_ns();
	setting[SIM_DTR] = dtr;
	setting[SIM_RTS] = rts;
}

static unsigned int sim_get_mctrl(struct uart_port *uart)
{
	const s64 *setting = to_sim(uart)->setting;

	return TIOCM_DSR | (setting[SIM_DCD] ? TIOCM_CAR : 0) | (setting[SIM_CTS] ? TIOCM_CTS : 0);
}

static void sim_enable_ms(struct uart_port *uart)
{
	to_sim(uart)->modem_interrupts = to_sim(uart)->open;
}

static int sim_startup(struct uart_port *uart)
{
	struct sim_port *port = to_sim(uart);

	uart_port_lock_irq(uart);
	sim_wire_clear_fifo(port);
	port->open = true;
	port->receiving = true;
	uart_port_unlock_irq(uart);
	return 0;
}

static void sim_shutdown(struct uart_port *uart)
{
	struct sim_port *port = to_sim(uart);

	uart_port_lock_irq(uart);
	port->open = false;
	port->receiving = false;
	port->modem_interrupts = false;
	port->tx.running = false;
	uart_port_unlock_irq(uart);
}

static void set_status_masks(struct uart_port *uart, const struct ktermios *termios)
{
	uart->read_status_mask = UART_LSR_OE | UART_LSR_DR;
	if (termios->c_iflag & INPCK)
		uart->read_status_mask |= UART_LSR_FE | UART_LSR_PE;
	if (termios->c_iflag & (IGNBRK | BRKINT | PARMRK))
		uart->read_status_mask |= UART_LSR_BI;

	uart->ignore_status_mask = termios->c_cflag & CREAD ? 0 : UART_LSR_DR;
	if (termios->c_iflag & IGNPAR)
		uart->ignore_status_mask |= UART_LSR_FE | UART_LSR_PE;
	if (termios->c_iflag & IGNBRK)
		uart->ignore_status_mask |= UART_LSR_BI;
	if (termios->c_iflag & IGNPAR && termios->c_iflag & IGNBRK)
		uart->ignore_status_mask |= UART_LSR_OE;
}

static void set_format(struct sim_port *port, u32 baud, tcflag_t cflag)
{
	port->baud = baud;
	port->data_mask = GENMASK(tty_get_char_size(cflag) - 1, 0);
	port->character_bits = tty_get_frame_size(cflag);
	port->stop_bits = cflag & CSTOPB ? 2 : 1;
	sim_wire_set_pace(port);
}

static void sim_set_termios(struct uart_port *uart, struct ktermios *termios,
			    const struct ktermios *old)
{
	u32 baud = uart_get_baud_rate(uart, termios, old, SIM_BAUD_MIN, SIM_BAUD_MAX);
	struct sim_port *port = to_sim(uart);

	uart_port_lock_irq(uart);
	sim_wire_arrive(port, ktime_get_raw_ns());
	set_format(port, baud, termios->c_cflag);
	set_status_masks(uart, termios);
	uart_update_timeout(uart, termios->c_cflag, baud);
	port->modem_interrupts = port->open && UART_ENABLE_MS(uart, termios->c_cflag);
	sim_arm_timer(port);
	uart_port_unlock_irq(uart);

	if (tty_termios_baud_rate(termios))
		tty_termios_encode_baud_rate(termios, baud, baud);
}

static void sim_set_ldisc(struct uart_port *uart, struct ktermios *termios)
{
	struct sim_port *port = to_sim(uart);

	uart_port_lock_irq(uart);
	if (termios->c_line == N_PPS)
		uart->flags |= UPF_HARDPPS_CD;
	else
		uart->flags &= ~UPF_HARDPPS_CD;
	port->modem_interrupts = port->open && UART_ENABLE_MS(uart, termios->c_cflag);
	uart_port_unlock_irq(uart);
}

static const char *sim_type(struct uart_port *uart)
{
	return KBUILD_MODNAME;
}

static void sim_config_port(struct uart_port *uart, int flags)
{
	uart->type = PORT_GENERIC;
}

static const struct uart_ops sim_ops = {
	.tx_empty = sim_tx_empty,
	.set_mctrl = sim_set_mctrl,
	.get_mctrl = sim_get_mctrl,
	.stop_tx = sim_stop_tx,
	.start_tx = sim_start_tx,
	.stop_rx = sim_stop_rx,
	.enable_ms = sim_enable_ms,
	.startup = sim_startup,
	.shutdown = sim_shutdown,
	.set_termios = sim_set_termios,
	.set_ldisc = sim_set_ldisc,
	.type = sim_type,
	.config_port = sim_config_port,
};

static struct sim_port *device_to_sim(struct device *device)
{
	struct tty_port *tty_port = dev_get_drvdata(device);

	return to_sim(container_of(tty_port, struct uart_state, port)->uart_port);
}

/* The 8250's attribute, so that tools find and lower the trigger as they do on a real port */
static ssize_t rx_trig_bytes_show(struct device *device, struct device_attribute *attribute,
				  char *text)
{
	const s64 *setting = device_to_sim(device)->setting;

	if (setting[SIM_USB_TIMER_US])
		return -EOPNOTSUPP;
	return sysfs_emit(text, "%lld\n", setting[SIM_FIFO_TRIGGER]);
}

static ssize_t rx_trig_bytes_store(struct device *device, struct device_attribute *attribute,
				   const char *text, size_t size)
{
	struct sim_port *port = device_to_sim(device);
	int error;
	u8 bytes;

	if (port->setting[SIM_USB_TIMER_US])
		return -EOPNOTSUPP;
	error = kstrtou8(text, 10, &bytes);
	if (error)
		return error;
	uart_port_lock_irq(&port->uart);
	port->setting[SIM_FIFO_TRIGGER] = bytes >= 14 ? 14 : bytes >= 8 ? 8 : bytes >= 4 ? 4 : 1;
	sim_arm_timer(port);
	uart_port_unlock_irq(&port->uart);
	return size;
}
static DEVICE_ATTR_RW(rx_trig_bytes);

static struct attribute *attributes[] = { &dev_attr_rx_trig_bytes.attr, NULL };
static struct attribute_group attribute_group = { .attrs = attributes };

void sim_uart_init(struct sim_port *port)
{
	struct uart_port *uart = &port->uart;

	spin_lock_init(&uart->lock);
	uart->ops = &sim_ops;
	uart->attr_group = &attribute_group;
	uart->flags = UPF_FIXED_PORT | UPF_FIXED_TYPE;
	uart->fifosize = SIM_TX_FIFO;
	uart->uartclk = 16 * SIM_BAUD_MAX;
	set_format(port, 9600, CS8);
}
