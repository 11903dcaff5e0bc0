"""The same form as gtk-form.py, in Qt 6."""
import json
from PyQt6 import QtWidgets as Qt
from PyQt6.QtCore import Qt as Enums

app = Qt.QApplication(["order"])
window = Qt.QWidget(windowTitle="Order")
form = Qt.QFormLayout(window)

name = Qt.QLineEdit("old")
password = Qt.QLineEdit(echoMode=Qt.QLineEdit.EchoMode.Password)
subscribe, free, pro = Qt.QCheckBox("Subscribe"), Qt.QRadioButton("Free", checked=True), Qt.QRadioButton("Pro")
volume = Qt.QSlider(Enums.Orientation.Horizontal, maximum=100, value=50)
country = Qt.QComboBox()
country.addItems(["Chile", "Japan", "Kenya"])
form.addRow("Name", name)
form.addRow("Password", password)
for each in subscribe, free, pro:
    form.addRow(each)
form.addRow("Volume", volume)
form.addRow("Country", country)

items = Qt.QWidget()
column = Qt.QVBoxLayout(items)
for number in range(1, 31):
    item = Qt.QPushButton(f"Item {number}")
    item.clicked.connect(lambda _checked, text=item.text(): print(text, flush=True))
    column.addWidget(item)
scroller = Qt.QScrollArea(widgetResizable=True, maximumHeight=100)
scroller.setWidget(items)
form.addRow(scroller)


def submit():
    values = {
        "name": name.text(),
        "password": password.text(),
        "subscribe": subscribe.isChecked(),
        "pro": pro.isChecked(),
        "volume": volume.value(),
        "country": country.currentText(),
    }
    print(json.dumps(values), flush=True)
    dialog = Qt.QDialog(window, windowTitle="Thanks", modal=True)
    layout = Qt.QVBoxLayout(dialog)
    layout.addWidget(Qt.QLabel("Your order is on its way."))
    layout.addWidget(Qt.QPushButton("Close", clicked=dialog.accept))
    dialog.show()


form.addRow(Qt.QPushButton("Submit", clicked=submit))
form.addRow(Qt.QPushButton("Refund", enabled=False))
window.show()
app.exec()
