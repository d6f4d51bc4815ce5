/**
 * @class vtkPIVReader
 * @brief Reads the text exports of PIV programs as an image, or a time series of images.
 *
 * The output has the point arrays "velocity" and "vtkValidPointMask", and the files' other columns.
 * A single file has no time. After an error the output is empty. See docs/reference/piv-reader.md.
 */
#ifndef vtkPIVReader_h
#define vtkPIVReader_h

#include "vtkFCAlgorithm.h"

class VTKFCTRANSPORTFILTERS_EXPORT vtkPIVReader : public vtkFCAlgorithm
{
public:
    static vtkPIVReader *New();
    vtkTypeMacro(vtkPIVReader, vtkFCAlgorithm);

    /** Whether the content is PIV data, whatever the file is called. */
    int CanReadFile(const char *name);

    /** The files may be added in any order. */
    void AddFileName(const char *name);
    void RemoveAllFileNames();

    /** Such as "mm" and "s", after UpdateInformation. Empty if they are not known. */
    const char *GetLengthUnit();
    const char *GetTimeUnit();

    /** A Set and a Get method for each other property, from the core's table of options. */
    FC_PIV_READER_PROPERTIES

protected:
    vtkPIVReader();
};

#endif
