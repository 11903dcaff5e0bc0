"""Faults that are scrolled away, in Qt. One pane lies inside another, and a list inside that."""
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import (
    QApplication, QLabel, QLineEdit, QListWidget, QPlainTextEdit, QPushButton, QScrollArea, QVBoxLayout, QWidget
)

app = QApplication(["scrolled"])


def pane(*children, **properties):
    content = QWidget()
    layout = QVBoxLayout(content)
    for child in children:
        layout.addWidget(child)
    area = QScrollArea(widgetResizable=True, **properties)
    area.setWidget(content)
    return area


def pale(text):
    return QLabel(text, styleSheet="color: #bbb")


def gap():
    return QWidget(minimumHeight=700)


rows = QListWidget(accessibleName="Rows", minimumHeight=150, styleSheet="QListView::item { height: 26px }")
rows.addItems([f"Row {number}" for number in range(1, 20)] + ["Pale in a list"])
rows.item(19).setForeground(QColor("#bbb"))
window = pane(
    QWidget(minimumHeight=60),
    QPushButton("First"),
    pale("Pale at the top"),
    QLineEdit("Oslo", accessibleName="City"),
    QPlainTextEdit("Keep this", accessibleName="Note", minimumHeight=60),
    gap(),
    QPushButton("Middle"),
    pane(QLabel("Top of the box"), gap(), pale("Pale in a box"), minimumHeight=120),
    rows,
    gap(),
    QPushButton("Mouse only", focusPolicy=Qt.FocusPolicy.NoFocus),
    pale("Pale at the end"),
    windowTitle="Scrolled",
)
window.resize(400, 300)
window.show()
app.exec()
