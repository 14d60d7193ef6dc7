// The Icarus side of ks07xx_display.v. The simulator calls it only when a pin moves or a read's
// delay ends, so an idle bus costs nothing.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vpi_user.h>

#include "ks07xx.h"

// The arguments of $ks07xx_attach. The pins come last, in the order of their masks.
enum { DRIVE, PART, BUS, OPTIONS, PNG, FAIL_ON, DB, PINS = 7, MOST_ARGUMENTS = DB + PINS };
// The exit codes of the ks07xx command.
enum { FAILED = 1, BAD_INPUT = 2 };

typedef struct Instance Instance;

typedef struct {
  Instance *instance;
  unsigned shift;
  uint32_t mask;
} Pin;

struct Instance {
  Instance *next;
  ks07xx_display *display;
  vpiHandle drive;
  char *name, *png, *fail_on;
  Pin pins[PINS];
  // VPI's two planes: 00 is 0, 10 is 1, 01 is z and 11 is x.
  uint32_t a, b;
  s_vpi_vecval driven;
  uint64_t alarm_ps;
};

static Instance *instances;
// A tick of the simulator is ps_per_tick / ticks_per_ps picoseconds; one of the two is 1.
static uint64_t ps_per_tick = 1, ticks_per_ps = 1;
static bool is_stopped;

static void stop(const char *name, const char *cause) {
  if (!is_stopped) vpi_printf("%s: error: %s\n", name, cause);
  is_stopped = true;
  vpi_control(vpiFinish, 0);
  vpip_set_return_value(BAD_INPUT);
}

static int checked(Instance *self, int result) {
  if (result < 0) stop(self->name, ks07xx_last_error());
  return result;
}

// Each line that is not indented gets the instance's name.
static void print(Instance *self, const char *lines) {
  if (!lines) checked(self, -1);
  for (const char *end; lines && (end = strchr(lines, '\n')); lines = end + 1) {
    if (*lines != ' ') vpi_printf("%s: ", self->name);
    vpi_printf("%.*s\n", (int)(end - lines), lines);
  }
}

static uint64_t ticks_now(void) {
  s_vpi_time time = {.type = vpiSimTime};
  vpi_get_time(NULL, &time);
  return (uint64_t)time.high << 32 | time.low;
}

static uint64_t ps_of(uint64_t ticks) {
  return ticks > UINT64_MAX / ps_per_tick ? UINT64_MAX : ticks * ps_per_tick / ticks_per_ps;
}

static void call_back(int reason, PLI_INT32 (*routine)(p_cb_data), void *data, vpiHandle object,
                      s_vpi_time time) {
  s_vpi_value value = {.format = vpiVectorVal};
  s_cb_data request = {.reason = reason, .cb_rtn = routine, .obj = object, .time = &time,
                       .value = object ? &value : NULL, .user_data = data};
  vpi_free_object(vpi_register_cb(&request));
}

static PLI_INT32 on_alarm(p_cb_data call);

static void answer(Instance *self, uint64_t ticks) {
  uint8_t byte;
  uint64_t until_ps;
  int state = checked(self, ks07xx_db(self->display, ps_of(ticks), &byte, &until_ps));
  if (state < 0) return;
  print(self, ks07xx_news(self->display));
  if (until_ps && until_ps != self->alarm_ps) {
    self->alarm_ps = until_ps;
    uint64_t delay = (until_ps * ticks_per_ps + ps_per_tick - 1) / ps_per_tick - ticks;
    s_vpi_time time = {.type = vpiSimTime, .high = delay >> 32, .low = (uint32_t)delay};
    call_back(cbAfterDelay, on_alarm, self, NULL, time);
  }
  s_vpi_vecval bits = {state == KS07XX_UNKNOWN ? 0xFF : byte, state == KS07XX_VALID ? 0 : 0xFF};
  if (bits.aval != self->driven.aval || bits.bval != self->driven.bval) {
    // This comes last, since it moves DB and so calls us again.
    self->driven = bits;
    s_vpi_value value = {.format = vpiVectorVal, .value.vector = &bits};
    vpi_put_value(self->drive, &value, NULL, vpiNoDelay);
  }
}

static void update(Instance *self) {
  uint64_t ticks = ticks_now();
  uint32_t a = self->a, b = self->b;
  int result = ks07xx_set_pins(self->display, ps_of(ticks), a & ~b, a & b, ~a & b);
  if (checked(self, result) == 0) answer(self, ticks);
}

static void take(Pin *pin, const s_vpi_value *value) {
  Instance *self = pin->instance;
  self->a = (self->a & ~pin->mask) | ((uint32_t)value->value.vector->aval << pin->shift & pin->mask);
  self->b = (self->b & ~pin->mask) | ((uint32_t)value->value.vector->bval << pin->shift & pin->mask);
}

static PLI_INT32 on_change(p_cb_data call) {
  Pin *pin = (Pin *)call->user_data;
  take(pin, call->value);
  update(pin->instance);
  return 0;
}

static PLI_INT32 on_alarm(p_cb_data call) {
  answer((Instance *)call->user_data, ticks_now());
  return 0;
}

static PLI_INT32 on_end(p_cb_data call) {
  Instance *self = (Instance *)call->user_data;
  if (!is_stopped) {
    print(self, ks07xx_report(self->display));
    if (*self->png) checked(self, ks07xx_save_png(self->display, self->png));
    bool fails = strcmp(self->fail_on, "none") && ks07xx_errors(self->display);
    fails |= !strcmp(self->fail_on, "warning") && ks07xx_warnings(self->display, NULL);
    if (fails) vpip_set_return_value(FAILED);
  }
  // The bench's own $finish may have cleared it.
  if (is_stopped) vpip_set_return_value(BAD_INPUT);
  return 0;
}

static void get_arguments(vpiHandle *arguments) {
  vpiHandle all = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, NULL)), next;
  for (int count = 0; all && (next = vpi_scan(all)); count++) {
    if (count < MOST_ARGUMENTS) arguments[count] = next;
  }
}

// A copy, since the simulator has one buffer for all text.
static char *text_of(vpiHandle handle) {
  s_vpi_value value = {.format = vpiStringVal};
  vpi_get_value(handle, &value);
  // Verilog pads text on the left, and even "" is one byte wide.
  return strdup(value.value.str + strspn(value.value.str, " "));
}

static int integer_of(vpiHandle handle) {
  s_vpi_value value = {.format = vpiIntVal};
  vpi_get_value(handle, &value);
  return value.value.integer;
}

static void put_integer(vpiHandle handle, int64_t integer) {
  s_vpi_value value = {.format = vpiIntVal};
  value.value.integer = integer > INT32_MAX ? INT32_MAX : (PLI_INT32)integer;
  vpi_put_value(handle, &value, NULL, vpiNoDelay);
}

static ks07xx_display *new_display(vpiHandle *arguments) {
  char *part = text_of(arguments[PART]), *bus = text_of(arguments[BUS]);
  char *others = text_of(arguments[OPTIONS]);
  size_t size = strlen(bus) + strlen(others) + sizeof "bus= ";
  char *options = malloc(size);
  snprintf(options, size, "bus=%s %s", bus, others);
  ks07xx_display *display = ks07xx_new(part, options);
  free(part), free(bus), free(others), free(options);
  return display;
}

// Why this instance cannot run, or NULL.
static const char *refusal(const Instance *self) {
  if (!self->display) return ks07xx_last_error();
  // Steps of a second would meet every limit, whatever the design does.
  if (vpi_get(vpiTimePrecision, NULL) >= 0) return "the bench needs a `timescale, such as 1ns/1ps";
  const char *level = self->fail_on;
  if (strcmp(level, "error") && strcmp(level, "warning") && strcmp(level, "none")) {
    return "the choices for FAIL_ON are error, warning, none";
  }
  return NULL;
}

// An instance lives as long as the simulator does.
static PLI_INT32 attach(PLI_BYTE8 *unused) {
  (void)unused;
  vpiHandle arguments[MOST_ARGUMENTS] = {0};
  get_arguments(arguments);
  Instance *self = calloc(1, sizeof *self);
  self->drive = arguments[DRIVE];
  self->driven.bval = 0xFF;
  self->name = strdup(vpi_get_str(vpiFullName, vpi_handle(vpiScope, self->drive)));
  self->png = text_of(arguments[PNG]);
  self->fail_on = text_of(arguments[FAIL_ON]);
  self->display = new_display(arguments);
  self->next = instances;
  instances = self;

  s_vpi_time no_time = {.type = vpiSuppressTime};
  call_back(cbEndOfSimulation, on_end, self, NULL, no_time);
  const char *cause = refusal(self);
  if (cause) {
    stop(self->name, cause);
    return 0;
  }
  ps_per_tick = ticks_per_ps = 1;
  for (int power = vpi_get(vpiTimePrecision, NULL); power > -12; power--) ps_per_tick *= 10;
  for (int power = vpi_get(vpiTimePrecision, NULL); power < -12; power++) ticks_per_ps *= 10;

  for (unsigned index = 0; index < PINS; index++) {
    Pin *pin = &self->pins[index];
    *pin = index ? (Pin){self, 7 + index, 0x80u << index} : (Pin){self, 0, KS07XX_DB};
    s_vpi_value value = {.format = vpiVectorVal};
    vpi_get_value(arguments[DB + index], &value);
    take(pin, &value);
    call_back(cbValueChange, on_change, pin, arguments[DB + index], no_time);
  }
  update(self);
  return 0;
}

// The instance that a task is called on, and the task's arguments.
static Instance *called(vpiHandle *arguments) {
  get_arguments(arguments);
  for (Instance *self = instances; self; self = self->next) {
    if (vpi_compare_objects(self->drive, arguments[DRIVE])) return self;
  }
  stop("ks07xx_display", "it is not ready at time 0; wait before calling it");
  return NULL;
}

static PLI_INT32 save_png(PLI_BYTE8 *unused) {
  (void)unused;
  vpiHandle arguments[MOST_ARGUMENTS] = {0};
  Instance *self = called(arguments);
  char *path = text_of(arguments[1]);
  if (self) checked(self, ks07xx_save_png(self->display, path));
  free(path);
  return 0;
}

static PLI_INT32 count(PLI_BYTE8 *unused) {
  (void)unused;
  vpiHandle arguments[MOST_ARGUMENTS] = {0};
  Instance *self = called(arguments);
  if (!self) return 0;
  put_integer(arguments[1], ks07xx_errors(self->display));
  put_integer(arguments[2], checked(self, ks07xx_warnings(self->display, NULL)));
  return 0;
}

static PLI_INT32 ram(PLI_BYTE8 *unused) {
  (void)unused;
  vpiHandle arguments[MOST_ARGUMENTS] = {0};
  Instance *self = called(arguments);
  if (!self) return 0;
  int byte = ks07xx_ram(self->display, integer_of(arguments[1]), integer_of(arguments[2]));
  put_integer(arguments[3], checked(self, byte));
  return 0;
}

static void add_task(const char *name, PLI_INT32 (*routine)(PLI_BYTE8 *)) {
  s_vpi_systf_data task = {.type = vpiSysTask, .tfname = name, .calltf = routine};
  vpi_register_systf(&task);
}

static void add_tasks(void) {
  add_task("$ks07xx_attach", attach);
  add_task("$ks07xx_save_png", save_png);
  add_task("$ks07xx_count", count);
  add_task("$ks07xx_ram", ram);
}

void (*vlog_startup_routines[])(void) = {add_tasks, NULL};
