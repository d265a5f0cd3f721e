ringsmith_test(http_test SOURCES http_test.cc LIBRARIES ringsmith_http)
