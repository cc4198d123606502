// Four EMG channels and a two-axis goniometer, as lines of text for MyoDrive.
// Raw EMG, centred on half the supply, goes to A0 to A3. The goniometer's amplifier goes to A4 and A5.

const long BAUD = 250000;  // divides a 16 MHz clock exactly, which 230400 does not
const unsigned int RATE_HZ = 500;
const unsigned long PERIOD_US = 1000000UL / RATE_HZ;

const int EMG_PINS[] = {A0, A1, A2, A3};
const int ANGLE_PINS[] = {A4, A5};
const bool HAS_GONIOMETER = true;  // false without one: an open pin would pass for a moving wrist

// The angle that the whole 10-bit input range stands for. MyoDrive's guided set-up finds zero and direction.
const long FULL_SCALE_DEG = 360;

unsigned long dueUs;
unsigned int linesSinceHeader = 0;

void setup() {
  Serial.begin(BAUD);
  dueUs = micros();
}

void loop() {
  if ((long)(micros() - dueUs) < 0) return;
  if (micros() - dueUs > 50 * PERIOD_US) dueUs = micros();  // nobody was listening; do not race to catch up
  dueUs += PERIOD_US;  // counted from when it was due, so that one late sample does not slow the rate

  // Every second, because the computer may start to listen at any time.
  if (linesSinceHeader == 0) {
    Serial.print("emg1,emg2,emg3,emg4");
    Serial.println(HAS_GONIOMETER ? ",flexion,abduction" : "");
  }
  linesSinceHeader = (linesSinceHeader + 1) % RATE_HZ;

  for (int channel = 0; channel < 4; channel++) {
    if (channel > 0) Serial.print(',');
    Serial.print(analogRead(EMG_PINS[channel]));
  }
  for (int axis = 0; HAS_GONIOMETER && axis < 2; axis++) {
    Serial.print(',');
    Serial.print((analogRead(ANGLE_PINS[axis]) - 512) * FULL_SCALE_DEG / 1024);
  }
  Serial.println();
}
