import pytest
import win32security

from storcap_xl import FileError
from storcap_xl.disk.saving import save_bytes

ACCESS = win32security.DACL_SECURITY_INFORMATION


def access_to(path):
    rights = win32security.GetFileSecurity(str(path), ACCESS)
    return win32security.ConvertSecurityDescriptorToStringSecurityDescriptor(rights, 1, ACCESS)


def test_a_replaced_file_keeps_its_access_list(tmp_path):
    path = tmp_path / "report.xlsx"
    path.write_bytes(b"earlier")
    usual = access_to(path)
    everyone = win32security.ConvertStringSecurityDescriptorToSecurityDescriptor(
        "D:(A;;FA;;;WD)", 1
    )
    win32security.SetFileSecurity(str(path), ACCESS, everyone)
    given = access_to(path)
    save_bytes(path, b"later")
    assert path.read_bytes() == b"later"
    assert access_to(path) == given != usual


def test_a_file_that_is_open_is_kept(tmp_path):
    path = tmp_path / "report.xlsx"
    path.write_bytes(b"earlier")
    with path.open("rb"), pytest.raises(FileError, match="If it is open in Excel, close it"):
        save_bytes(path, b"later")
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"earlier")]
