"""Notebooks and zips, as students and learning management systems make them."""

import io
import json
import warnings
import zipfile


def notebook(*sources, outputs=()):
    cells = [{"cell_type": "code", "source": s, "outputs": list(outputs)} for s in sources]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4}, ensure_ascii=False).encode()


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about a name that is there twice
        for name, data in files.items() if isinstance(files, dict) else files:
            archive.writestr(name, data)
    return packed.getvalue()


def workbook(rows, formats=None):
    from openpyxl import Workbook

    book, saved = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(saved)
    return saved.getvalue()


# One class in each system's gradebook. {jane} and {sam} are their cells for Homework 3.
GRADEBOOKS = {
    "canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,HW 30 (41),Homework 3 (45),Current Score\n"
        ",,,,,,Manual Posting,\n"
        "    Points Possible,,,,,5.00,10.00,(read only)\n"
        '"Doe, Jané",123,0071,jdoe,A,4.00,{jane},80.00\n'
        '"Roe, Sam",124,0072,sroe,A,EX,{sam},\n'
        '"Student, Test",999,,f00d,A,,,\n'
    ),
    "moodle": (
        'Identifier,"Full name","Email address",Status,Grade,"Maximum grade",'
        '"Last modified (submission)","Last modified (grade)","Feedback comments"\n'
        '"Participant 123","Jané Doe",jdoe@example.edu,Submitted,{jane},10.00,'
        '"Monday, 15 February 2027, 9:03 PM",-,\n'
        '"Participant 124","Sam Roe",sroe@example.edu,"No submission",{sam},10.00,-,-,\n'
    ),
    "blackboard": (
        '"Last Name","First Name","Username","Student ID","Total [Total Pts: up to 15 Score] |1",'
        '"HW3 [Total Pts: 10 Score] |1720428"\r\n'
        '"Doe","Jané","jdoe","0071","4.00","{jane}"\r\n'
        '"Roe","Sam","sroe","0072","","{sam}"\r\n'
    ),
    "brightspace": (
        "OrgDefinedId,Username,Last Name,First Name,"
        "HW3 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\r\n"
        "#0071,#jdoe,Doe,Jané,{jane},#\r\n"
        "#0072,#sroe,Roe,Sam,{sam},#"
    ),
}


def gradebook(lms, jane="", sam=""):
    return GRADEBOOKS[lms].format(jane=jane, sam=sam)
