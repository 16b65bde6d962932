"""An ordinary RPLCD program: text, a user character and a scroll on a 20x4 module."""

from RPi import GPIO  # type: ignore[import-not-found, import-untyped, unused-ignore]
from RPLCD.gpio import CharLCD  # type: ignore[import-untyped]

lcd = CharLCD(GPIO.BOARD, pin_rs=15, pin_rw=18, pin_e=16, pins_data=[21, 22, 23, 24])
lcd.create_char(0, (0b00000, 0b01010, 0b11111, 0b11111, 0b01110, 0b00100, 0b00000, 0b00000))
lcd.write_string("Hello, World!\r\nRPLCD \x00 Verilog")
lcd.shift_display(2)
lcd.close()
