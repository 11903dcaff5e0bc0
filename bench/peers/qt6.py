"""The sign-up form in Qt 6."""
from PyQt6 import QtCore, QtWidgets as Q

app = Q.QApplication(["peer"])
window = Q.QWidget(windowTitle="Peer")
box = Q.QVBoxLayout(window)
plans = Q.QWidget()
line = Q.QHBoxLayout(plans)
line.addWidget(Q.QRadioButton("Free", checked=True))
line.addWidget(Q.QRadioButton("Pro"))
country = Q.QComboBox()
country.addItems(["Chile", "Japan", "Kenya"])
rows = [("Name", Q.QLineEdit()), ("Password", Q.QLineEdit(echoMode=Q.QLineEdit.EchoMode.Password)),
        (None, Q.QCheckBox("Subscribe")), ("Plan", plans),
        ("Volume", Q.QSlider(QtCore.Qt.Orientation.Horizontal, maximum=100, value=50)), ("Country", country),
        ("Notes", Q.QPlainTextEdit()), (None, Q.QPushButton("Submit"))]
for name, control in rows:
    if name:
        box.addWidget(Q.QLabel(name))
    box.addWidget(control)
window.resize(400, 582)
window.show()
app.exec()
